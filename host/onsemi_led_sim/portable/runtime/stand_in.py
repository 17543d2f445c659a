"""A module with some names replaced."""


class StandIn:
    """MicroPython's own modules cannot be written to, and CPython's are shared with pytest."""

    def __init__(self, module: object, **names: object) -> None:
        for name in dir(module):
            if not name.startswith("__") and name not in names:
                setattr(self, name, getattr(module, name))
        for name, value in names.items():
            setattr(self, name, value)
