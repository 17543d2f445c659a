"""Tells what editors, test tools and package managers leave in a project's folder from the project's own files."""

import os
from collections.abc import Iterable
from fnmatch import fnmatch
from pathlib import Path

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


def is_host_only(path: Path) -> bool:
    """Whether it is so plainly of no use on a board that it stays behind without a word."""
    return _matches(path, _HOST_ONLY) or os.path.exists(path / "pyvenv.cfg")


def is_leftover(path: Path) -> bool:
    """Whether a tool seems to have left it. A program may have a file of the same name, so the user must be told."""
    if _matches(path, (*_EDITORS, *_TEST_TOOLS, *_CHECKERS, *_PACKAGE_MANAGERS)):
        return True
    if not path.is_dir():
        return False
    if path.name in _STUB_FOLDERS and any(path.rglob("*.pyi")):
        return True
    return any(_matches(child, _MARKS_OF_A_TOOLS_FOLDER) for child in path.iterdir())


def _matches(path: Path, patterns: Iterable[str]) -> bool:
    return any(fnmatch(path.name, pattern) for pattern in patterns)
