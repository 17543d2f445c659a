"""preload(), for a program that cannot wait for an import later."""

import sys

from . import load_early


def preload() -> None:
    """Load every feature of the kinds of light that are imported so far. After this, no call of theirs reads a file."""
    if "onsemi_led.lights.light" in sys.modules:
        for name in ("effects", "suspend"):
            getattr(sys.modules["onsemi_led"], name)
    count = 0
    while count != len(sys.modules):  # a feature's module may have loaders of its own
        count = len(sys.modules)
        for name in sorted(name for name in sys.modules if name.startswith("onsemi_led.")):
            members = sys.modules[name].__dict__
            load_early([members[each] for each in sorted(members) if each.endswith("_loader")])
