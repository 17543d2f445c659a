"""The fence keeps a program's sockets on this computer. --allow-network opens it."""

import errno
import sys

from . import host

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

LOOPBACK, ANY = "127.0.0.1", "0.0.0.0"


class Fence:
    """Every address passes through here before the host sees it."""

    def __init__(self, is_open: "Callable[[], bool]") -> None:
        self.is_open = is_open
        self._said: set[str] = set()

    def resolve(self, name: "str | bytes") -> str:
        """The IP address of a name, such as "127.0.0.1". A DNS lookup is made only if the fence is open."""
        name = _text_of(name)
        known = LOOPBACK if name.lower() == "localhost" else numeric(name)
        if known:
            return known
        self.require_open(name)
        return host.look_up(name)

    def to_bind(self, name: "str | bytes") -> str:
        """The address to bind to.

        While the fence is closed it is a loopback address, whatever the program asked for.
        """
        ip = self.resolve(name)
        return ip if self.is_open() or _is_loopback(ip) else LOOPBACK

    def to_reach(self, name: "str | bytes") -> str:
        ip = self.resolve(name)
        if ip == ANY:
            return LOOPBACK
        if not _is_loopback(ip):
            self.require_open(ip)
        return ip

    def require_open(self, target: str) -> None:
        if not self.is_open():
            text = "%s is not on this computer. Sockets stay on loopback unless sim is given --allow-network" % target
            self.say_once(text + ".")  # many programs swallow an OSError and try again
            raise OSError(errno.EHOSTUNREACH, text)

    def say_once(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            print(text, file=sys.stderr)


def numeric(name: "str | bytes") -> "str | None":
    """An IP address in its plain form, or None for a host name.

    The numbers are written out again, so that the host cannot read them in another way, such as "010" in octal.
    """
    parts = (_text_of(name) or ANY).split(".")
    if len(parts) == 4 and all(part and not part.strip("0123456789") and part.isdigit() for part in parts):
        numbers = tuple(int(part, 10) for part in parts)
        if max(numbers) < 256:
            return "%d.%d.%d.%d" % numbers
    return None


def _text_of(name: object) -> str:
    if not isinstance(name, (str, bytes)):
        raise TypeError("a host must be a name or an IP address, not %r" % (name,))
    return name.decode() if isinstance(name, bytes) else name


def _is_loopback(ip: str) -> bool:
    return ip.startswith("127.")
