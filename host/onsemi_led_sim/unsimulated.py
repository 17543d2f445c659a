"""Stands for a part of a board that the simulator lacks."""


class Unsimulated:
    """Any use of it says so."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __call__(self, *args: object, **kwargs: object) -> None:
        raise NotImplementedError("%s is not simulated" % self._name)

    __getitem__ = __setitem__ = __call__

    def __getattr__(self, name: str) -> None:
        if name.startswith("_"):  # Python and pytest look for such names on every module
            raise AttributeError(name)
        self()


# A board's own modules. Importing one raises an ImportError that says so.
MODULES = "bluetooth dht ds18x20 esp esp32 espnow neopixel network ntptime onewire rp2 webrepl".split()
