"""The manual's steps for freezing take our packages, our boot.py and the reader's own files. None builds firmware."""

import re
import shlex
import shutil
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
STEPS = (ROOT / "docs/flashing.md").read_text(encoding="utf-8").partition("\n## Freezing\n")[2]
SCRIPTS = {"onsemi_led/firmware/boot.py", "lamp/led_board.py", "lamp/main.py"}


@pytest.fixture
def tree(tmp_path):
    """MicroPython's folder, as the steps fill it."""
    for folder in ("lib", "firmware"):
        shutil.copytree(ROOT / folder, tmp_path / "onsemi_led" / folder)
    (tmp_path / "lamp").mkdir()
    (tmp_path / "lamp/manifest.py").write_text(textwrap.dedent(re.search(r"```py\n(.*?) *```", STEPS, re.DOTALL)[1]))
    for name in ("led_board.py", "main.py"):
        (tmp_path / "lamp" / name).touch()
    return tmp_path.resolve()


def frozen_by(manifest):
    """A path in a manifest starts from the manifest's own folder: tools/manifestfile.py in MicroPython."""
    found = []

    def add(name, base_path="."):
        found.append((manifest.parent / base_path / name).resolve(strict=True))

    def include(path):
        found.extend([] if path.startswith("$(") else frozen_by(manifest.parent / path))

    exec(manifest.read_text(encoding="utf-8"), {"include": include, "module": add, "package": add})
    return found


def test_the_readers_manifest_freezes_their_files_with_ours(tree):
    found = {path.relative_to(tree).as_posix() for path in frozen_by(tree / "lamp/manifest.py")}
    assert found == SCRIPTS | {"onsemi_led/lib/onsemi_led", "onsemi_led/firmware/onsemi_repl"}


def test_the_board_file_that_is_copied_instead_is_the_readers_own_too():
    (copied,) = re.findall(r"mpremote cp (.*?) :", STEPS)
    assert set(shlex.split(copied)) == SCRIPTS
