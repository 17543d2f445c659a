"""The errors that a program gets for using a part of a board that the simulator lacks, with what to do about it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


def advice(name: str) -> str:
    copy = "put a copy in lib/ beside the program, or " if name == "umqtt" else ""
    return "%s is not simulated: %s%s" % (name, copy, _how_to_add(repr(name)))


def missing_advice(name: str) -> str:
    """The advice for a module that was not found. It may be the user's own file, or a part of the board's firmware."""
    return "Put its source beside the program or in lib/, or %s" % _how_to_add(repr(name))


def own_code_advice(what: str) -> str:
    return "%s is not simulated. For the module that uses it, %s" % (what, _how_to_add("name"))


def lacks(module: str) -> "Callable[[str], None]":
    """A __getattr__ for a module of which only a part is simulated."""

    def refuse(name: str) -> None:
        raise AttributeError(advice(module + "." + name))

    return refuse


def assembler(function: "Callable") -> "Callable":
    """Replaces @micropython.asm_thumb and the like.

    Only calling the function raises, so the rest of its module works.
    """

    def refuse(*args: object) -> None:
        raise NotImplementedError(own_code_advice("the assembler in %s()" % function.__name__))

    return refuse


def _how_to_add(name: str) -> str:
    return "give a stand-in with bench.add_module(%s, ...), in a test or a --setup file" % name


class Unsimulated:
    """A placeholder that can be imported.

    Calling it, indexing it or reading an attribute raises NotImplementedError.
    """

    def __init__(self, name: str) -> None:
        self._name = name

    def __call__(self, *args: object, **kwargs: object) -> None:
        raise NotImplementedError(advice(self._name))

    __getitem__ = __setitem__ = __call__

    def __getattr__(self, name: str) -> None:
        if name.startswith("_"):  # Python and pytest look for such names on every module
            raise AttributeError(name)
        self()


# A board's network libraries. A CPython package of the same name is a different library, which uses the host's sockets.
LIBRARIES = ["mip", "requests", "umqtt", "urequests"]
# Modules that boards have. Where the interpreter lacks one, importing it raises an ImportError with advice().
MODULES = "bluetooth dht ds18x20 esp esp32 espnow neopixel ntptime onewire rp2 webrepl".split() + LIBRARIES
