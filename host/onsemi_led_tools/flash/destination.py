"""What the checks need to know of the board that files are about to go onto."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Protocol

FOLDER = -1  # in place of a size


@dataclass
class Firmware:
    mcu: str
    release: tuple[int, ...]
    modules: Collection[str]  # the names of its built-in and frozen modules and packages


class Destination(Protocol):
    """Its files."""

    mpremote: str  # how an mpremote command for this board begins

    def sizes(self, paths: Iterable[str]) -> dict[str, int]:
        """Of those that exist."""

    def read(self, path: str) -> bytes: ...
