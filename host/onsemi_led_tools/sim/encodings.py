"""The simulator takes a program in any encoding, as `flash` does. A board takes a plain copy only as UTF-8."""

import sys
from pathlib import Path

from onsemi_led_sim.program import json_files
from onsemi_led_sim.program.decoding import decode, foreign_encoding

from .folders import modules_of
from .options import Source


def convert_texts(sources: list[Source], files: Path) -> None:
    """Warn once of all that these sources use. `files` gets any JSON file that they name."""
    if not sources:
        return
    modules = [path for source in sources for path in modules_of(source) if path.suffix == ".py"]
    texts = [source.text for source in sources] + [decode(module.read_bytes()) for module in modules]
    named = json_files.named_in(texts, sources[0].folder)
    json_files.copy_converted(named, files)
    used = [Path(source.name) for source in sources] + modules
    saved = {path: foreign_encoding(path.read_bytes()) for path in used + named if path.is_file()}
    if foreign := [f"{path} is saved {how}" for path, how in saved.items() if how]:
        remedy = "A plain copy would not work on a board: save as UTF-8, or install with `onsemi-led flash`."
        print(f"warning: {'; '.join(foreign)}. {remedy}", file=sys.stderr)
