"""A fault in one entry of a board file. The other entries are still checked."""

from collections.abc import Collection, Iterable

from ..errors import nearest


class Refusal(Exception):
    pass


def require_keys(entry: dict, known: Collection[str], required: Iterable[str]) -> None:
    for key in entry:
        if key not in known:
            raise Refusal(f"unknown key {key!r}. {nearest(key, known)}")
    for key in required:
        if key not in entry:
            raise Refusal(f"the pin {key!r} is missing. Add its number.")


def listed(numbers: Iterable[object], separator: str = ", ") -> str:
    return separator.join(map(str, numbers))
