"""Looks after the lights that could not be built. This loads only when there is one."""

from onsemi_led import CHIPS
from onsemi_led.lights.describing import in_words

from .buses import BACKLIGHT_OFF, FLASH_OFF, NCP5608_ADDRESS, bus_of, chip_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .buses import Buses

# Each I2C chip's usual address, and the frames that make it dark. The other chips went dark as their pins were parked.
_DARK = {
    "NCP5608": (NCP5608_ADDRESS, (FLASH_OFF, BACKLIGHT_OFF)),
    "NCP5623B": (0x38, (b"\x00",)),
    "NCP5623C": (0x39, (b"\x00",)),
}


def explained(error: Exception, entry: dict, can_retry: bool) -> str:
    """Why a light is missing, and what to do about it."""
    if not isinstance(entry, dict):
        return 'an entry must be a dict, such as {"chip": "NCP5608"}'
    if chip_of(entry) not in [chip.upper() for chip in CHIPS]:
        return "chip must be one of %s, not %r" % (", ".join(sorted(CHIPS)), entry.get("chip"))
    words = in_words(error)
    if isinstance(error, OSError):
        if chip_of(entry) == "NCP5608":
            words += ". Its flash may be lit"
        if can_retry:
            words += ". Once it answers, call retry()"
    return words


def put_out(entries: dict, buses: "Buses") -> None:
    """A chip that was out of reach at boot may still be lit from before the reset."""
    for name, entry in entries.items():
        try:
            address, frames = _DARK[chip_of(entry)]
            bus, address = bus_of(entry, buses), entry.get("address", address)
            for frame in frames:
                if bus.writeto(address, frame) != len(frame):  # rp2 reports a refused byte only by a short count
                    raise OSError
        except OSError:
            if chip_of(entry) == "NCP5608":
                print("%s: the NCP5608 did not answer. Its flash may be lit" % name)
        except (AttributeError, KeyError, TypeError, ValueError):  # it is on no bus, or status() says what is wrong
            pass
