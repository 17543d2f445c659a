"""The simulator takes a program in any encoding, as `flash` does. A board takes a plain copy only as UTF-8."""

import sys
from pathlib import Path

from onsemi_led_sim.cpython import json_files
from onsemi_led_sim.source.decoding import decode, foreign_encoding

from ..project import is_utf8, read_file, shown
from .folders import modules_of
from .options import Source


def convert_texts(sources: list[Source], files: Path) -> None:
    """Warn once of all that these sources use. `files` gets any JSON file that they name."""
    if not sources:
        return
    modules = [path for source in sources for path in modules_of(source) if path.suffix == ".py"]
    texts = [source.text for source in sources] + [decode(read_file(module)) for module in modules]
    named = json_files.named_in(texts, sources[0].folder)
    used = [Path(source.name) for source in sources] + modules
    saved = {path: foreign_encoding(read_file(path)) for path in used + named if path.is_file()}
    json_files.copy_converted(named, files)
    if foreign := [f"{path} is saved {how}" for path, how in saved.items() if how]:
        remedy = "A plain copy would not work on a board: save as UTF-8, or install with `onsemi-led flash`."
        print(f"warning: {'; '.join(foreign)}. {remedy}", file=sys.stderr)
    if any("listdir" in text for text in texts):
        _warn_of_names(sources[0].folder)


def _warn_of_names(folder: Path) -> None:
    """MicroPython raises a bare UnicodeError when it lists a folder with such a name in it."""
    for path in sorted(folder.glob("*")):
        if not is_utf8(Path(path.name)):
            print(f"warning: the name {shown(path)} is not UTF-8, so a board cannot list it.", file=sys.stderr)
