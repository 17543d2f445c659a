"""Drivers for onsemi LED chips. Each name loads on first use, so the others cost no RAM."""

# If the package was found through "" on sys.path, MicroPython would look for its other modules in whatever folder is
# the current one by then. Frozen modules are in no folder.
if isinstance(__path__, str) and not __path__.startswith("/") and not __path__.startswith(".frozen/"):
    import os

    __path__ = os.getcwd().rstrip("/") + "/" + __path__

from .core import load_early, prepare_import, refusals

__version__ = "0.1.0"

# Each light that a board file can list, and how its chip is driven. A "pwm" chip's first argument is its PWM pin.
CHIPS = {
    "NCP5008": "pulses",
    "NCP5009": "pulses",
    "NCP5008Local": "pwm",
    "NCP5608": "i2c",
    "NCP5623B": "i2c",
    "NCP5623C": "i2c",
    "NCS29001": "pwm",
}

__all__ = list(CHIPS) + ["BareNCP5008", "BareNCP5608", "BareNCP5623", "BareNCS29001", "Light", "NCP5008Dac"]
__all__ = __all__ + ["effects", "hsv", "kelvin", "preload", "resume", "suspend"]  # `+=` would leave room to spare


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(name) if name[:1] == "_" else refusals().unknown_export(name, __all__)
    prepare_import()
    value = globals()[name] = _export(name)
    # The program has imported `effects`, so load the effects' code for this kind of light ahead of time too.
    if "effects" in globals():
        load_early(globals()["effects"].effect_loaders)
    return value


def _export(name: str) -> object:
    if name in ("effects", "resume", "suspend", "Light"):
        from .state import chip  # noqa: F401 - first, so that imports nest no deeper than prepare_import() allows for
    if name == "effects":
        from .effects import run  # noqa: F401 - `from . import effects` would ask __getattr__ again

        return globals()[name]
    if name in ("resume", "suspend"):
        from .power import resume, suspend

        return resume if name == "resume" else suspend
    if name == "preload":
        from .core import preloading as module
    elif name in ("hsv", "kelvin"):
        from .core import color_spaces as module
    elif name == "Light":
        from .lights import light as module
    elif name == "BareNCP5008":
        from .drivers import ncp5008 as module
    elif name == "BareNCP5608":
        from .drivers import ncp5608 as module
    elif name == "BareNCP5623":
        from .drivers import ncp5623 as module
    elif name == "BareNCS29001":
        from .drivers import ncs29001 as module
    elif name == "NCP5008Dac":
        from .lights import ncp5008_dac as module
    elif name == "NCP5008Local":
        from .lights import ncp5008_local as module
    elif name in ("NCP5008", "NCP5009"):
        from .lights import ncp5008 as module
    elif name == "NCP5608":
        from .lights import ncp5608 as module
    elif name == "NCS29001":
        from .lights import ncs29001 as module
    else:
        from .lights import ncp5623 as module
    return getattr(module, name)
