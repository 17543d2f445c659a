"""Tells what editors, our own commands and other tools leave in a project's folder from the project's own files."""

import os
from collections.abc import Iterable
from fnmatch import fnmatch
from pathlib import Path

from .files import files_below
from .pictures import MARK

# These go without saying.
_HOST_ONLY = (
    *(".*", "__pycache__", "*.pyc", "*.pyi", "py.typed", "*~", "#*#", "*.md", "*.uf2", "*.vcd"),
    *("node_modules", "[Tt]humbs.db", "[Dd]esktop.ini"),
    *("tests", "test_*.py", "*_test.py", "conftest.py", "pyproject.toml", "requirements*.txt"),
)

_EDITORS = (
    *("*.code-workspace", "*.sublime-project", "*.sublime-workspace", "*.iml", "*.pyproj", "*.sln", "pymakr.conf"),
    *("*.ipynb", "*.sw[op]", "*.bak", "*.orig", "*.rej", "*.tmp", "__MACOSX"),
)
_TEST_TOOLS = (
    *("htmlcov", "lcov-report", "coverage.xml", "coverage.json", "lcov.info", "*.lcov", "*,cover", "*.prof"),
    *("cobertura*.xml", "nosetests.xml"),
    *("junit*.xml", "test-results", "test-reports", "pytest.ini", "pytest.toml", "tox.ini", "noxfile.py"),
)
_CHECKERS = ("*-stubs", "mypy.ini", "pyrightconfig.json", "ruff.toml", "pylintrc", "micropy.json")
_PACKAGE_MANAGERS = (
    *("*.dist-info", "*.egg-info", "__pypackages__", "setup.cfg"),
    *("uv.lock", "poetry.lock", "pdm.lock", "pylock.toml", "Pipfile", "Pipfile.lock"),
)
# A tool's folder may have any name, but holds one of these: a cache, a conda environment, and coverage.py's report.
_MARKS_OF_A_TOOLS_FOLDER = ("CACHEDIR.TAG", "conda-meta", "coverage_html*.js")
# A program's own package may have one of these names too, so they count only if they hold stubs.
_STUB_FOLDERS = ("typings", "stubs", "typeshed")
# What our own commands write may have any name. A web page may need a picture, so only the content tells.
_MARKS_OF_OUR_OUTPUT = {
    **dict.fromkeys((".svg", ".png", ".pdf"), MARK.encode()),
    ".csv": b"Reference,Qty,Value,Description,Rating,Place",
}
_LARGEST_OUTPUT_BYTES = 8 << 20


def is_host_only(path: Path) -> bool:
    """Whether it is so plainly of no use on a board that it stays behind without a word."""
    return _matches(path, _HOST_ONLY) or os.path.exists(path / "pyvenv.cfg")


def is_leftover(path: Path) -> bool:
    """Whether a tool seems to have left it. A program may have a file of the same name, so the user must be told."""
    if _matches(path, (*_EDITORS, *_TEST_TOOLS, *_CHECKERS, *_PACKAGE_MANAGERS)):
        return True
    if not path.is_dir():
        return _is_our_output(path)
    if path.name in _STUB_FOLDERS and any(file.suffix == ".pyi" for file in files_below(path)):
        return True
    return any(_matches(child, _MARKS_OF_A_TOOLS_FOLDER) for child in path.iterdir())


def _is_our_output(path: Path) -> bool:
    mark = _MARKS_OF_OUR_OUTPUT.get(path.suffix.lower())
    if mark is None or not path.is_file() or path.stat().st_size > _LARGEST_OUTPUT_BYTES:
        return False
    return mark in path.read_bytes()


def _matches(path: Path, patterns: Iterable[str]) -> bool:
    return any(fnmatch(path.name, pattern) for pattern in patterns)
