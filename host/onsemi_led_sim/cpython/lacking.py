"""Warns when a program imports a module that the host has and a board lacks, such as `logging`."""

import sys
import warnings
from collections.abc import Callable
from pathlib import Path

from ..source.decoding import decode
from ..source.parsing import parsed_with_mixed_indents
from ..source.scanning import Import, Runs, scan
from .finders import DialectLoader, ProgramFinder
from .origins import is_hosts

# The modules that both CPython and the stock firmware of rp2 and esp32 have.
ON_A_BOARD = frozenset(
    "__main__ _thread array asyncio binascii builtins cmath collections errno gc hashlib heapq io json math os "
    "platform random re select socket ssl struct sys time".split()
)
_REMEDY = "Put a copy in lib/ beside the program, if mip has one, or do without it."


class NotOnABoardWarning(UserWarning):
    pass


def warn_pytest(text: str, file: str, line: int) -> None:
    """Show the warning without failing the test, even if pytest is set to turn warnings into errors."""
    try:
        warnings.warn_explicit(text, NotOnABoardWarning, file, line)
    except NotOnABoardWarning as warning:
        warnings.showwarning(warning, NotOnABoardWarning, file, line)


class Lacking:
    """Checks a program's imports, and warns once of each module that a board lacks."""

    def __init__(self, finder: ProgramFinder, warn: Callable[[str, str, int], None]) -> None:
        self._finder = finder
        self._warn = warn
        self._seen: set[str] = set()

    def check(self, name: str, file: str, line: int) -> None:
        """Check an import that has just succeeded.

        CPython's C code imports modules too, so the import counts only if that line of the file asks for it.
        """
        if name in self._seen or name not in sys.modules:
            return
        loader = getattr(sys.modules[name], "__loader__", None)
        if type(loader) is DialectLoader:  # the test imported it before boot(), so its own imports were never checked
            self._seen.add(name)
            for inner in _required_imports(loader.path):
                if inner.runs is not Runs.NEVER and not inner.in_function:
                    self.check(inner.module, loader.path, inner.line)
        elif self._is_lacking(name) and (name, line) in [(each.module, each.line) for each in _required_imports(file)]:
            self._seen.add(name)
            self._warn(f"no board has the module {name}. {_REMEDY}", file, line)

    def _is_lacking(self, name: str) -> bool:
        package = name.partition(".")[0]
        if name in ON_A_BOARD or package.startswith("onsemi_") or not is_hosts(package):
            return False
        return not self._finder.has(package) and not self._finder.has_compiled(package)


def _required_imports(file: str) -> list[Import]:
    """The absolute imports in a file whose failure the file does not handle."""
    try:
        source = decode(Path(file).read_bytes())
    except OSError:  # code from -c or the REPL has no file
        return []
    return [each for each in scan(parsed_with_mixed_indents(source)) if not each.level and not each.is_optional]
