"""Warns of files that are not plain UTF-8. The simulator and `flash` convert them, but a board cannot read them."""

import sys
from pathlib import Path

from onsemi_led_sim.cpython import json_files
from onsemi_led_sim.source.decoding import decode, foreign_encoding

from ..project import is_utf8, read_file, shown
from .folders import modules_of
from .options import Source


def convert_texts(sources: list[Source], files: Path) -> None:
    """Give one warning for all the files that these sources use. Put UTF-8 copies of their JSON files into `files`."""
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
    """Warn of file names that are not UTF-8. MicroPython raises a bare UnicodeError when it lists such a name."""
    for path in sorted(folder.glob("*")):
        if not is_utf8(Path(path.name)):
            print(f"warning: the name {shown(path)} is not UTF-8, so a board cannot list it.", file=sys.stderr)
