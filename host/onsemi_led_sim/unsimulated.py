"""Stands for a part of a board that the simulator lacks."""


def advice(name: str) -> str:
    copy = "put a copy in lib/ beside the program, or " if name == "umqtt" else ""
    return "%s is not simulated: %sgive a stand-in with bench.add_module(%r, ...), in a test or a --setup file" % (
        name,
        copy,
        name,
    )


class Unsimulated:
    """Any use of it says so."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __call__(self, *args: object, **kwargs: object) -> None:
        raise NotImplementedError(advice(self._name))

    __getitem__ = __setitem__ = __call__

    def __getattr__(self, name: str) -> None:
        if name.startswith("_"):  # Python and pytest look for such names on every module
            raise AttributeError(name)
        self()


# A board's network clients. CPython's package of such a name is another thing, which uses the host's sockets.
LIBRARIES = ["mip", "requests", "umqtt", "urequests"]
# A board's own modules. Importing one that the interpreter lacks raises an ImportError that says so.
MODULES = "bluetooth dht ds18x20 esp esp32 espnow neopixel ntptime onewire rp2 webrepl".split() + LIBRARIES
