"""A module with some names replaced."""


class StandIn:
    """A copy of a module's names, with some replaced.

    The module itself cannot be changed: MicroPython's built-in modules are read-only, and pytest needs CPython's.
    """

    def __init__(self, module: object, **names: object) -> None:
        for name in dir(module):
            if not name.startswith("__") and name not in names:
                setattr(self, name, getattr(module, name))
        for name, value in names.items():
            setattr(self, name, value)
