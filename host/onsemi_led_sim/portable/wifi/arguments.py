"""Checks the network module's arguments. The errors are of the types that a board raises, with fuller messages."""

from .fence import numeric

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MAC_BYTES = 6


def bytes_in(data: "Any") -> bytes:
    """The bytes of a buffer or a string. A board takes a string wherever it takes a buffer."""
    return data.encode() if isinstance(data, str) else bytes(memoryview(data))


def require_type(name: str, value: object, types: "tuple[type, ...]") -> None:
    if not isinstance(value, types):
        raise TypeError("%s must be %s, not %s" % (name, types[0].__name__, type(value).__name__))


def require_keywords(function: str, given: "dict[str, Any]", known: "dict[str, tuple[type, ...]]") -> None:
    for name, value in given.items():
        if name not in known:
            names = ", ".join(sorted(known)) or "none"
            raise TypeError("%s() has no keyword %s on this port. Its keywords are: %s" % (function, name, names))
        require_type(name, value, known[name])


def require_mac(name: str, value: object) -> None:
    if value is not None and len(bytes_in(value)) != _MAC_BYTES:
        raise ValueError("%s must be 6 bytes, not %r" % (name, value))


def require_addresses(addresses: "Any", count: int) -> None:
    if not isinstance(addresses, (tuple, list)):
        raise TypeError("%r is not a tuple of %d addresses" % (addresses, count))
    if len(addresses) != count or not all(numeric(address) for address in addresses):
        raise ValueError("invalid arguments: %r is not %d IP addresses" % (addresses, count))


def require_query_or_settings(query: tuple, settings: dict) -> None:
    if len(query) != (0 if settings else 1):
        raise TypeError("give one name to read, or keywords to set")
    if query:
        require_type("the name", query[0], (str,))


def unknown(complaint: str, name: str, known: "Any") -> ValueError:
    return ValueError("%s %r: this port has %s" % (complaint, name, ", ".join(sorted(known))))
