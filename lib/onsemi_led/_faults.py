"""Bus faults: switching off tries again, and the error says which chip failed."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .light import Light

_OFF_RETRIES = 2


def flush(light: "Light") -> None:
    """Send what is wanted now, from inside a change."""
    try:
        light._chip.flush()
    except OSError as error:
        handle(light, error)


def handle(light: "Light", error: OSError) -> None:
    if light.is_on or not insist(light, _OFF_RETRIES):
        raise located(light, error)


def insist(light: "Light", tries: int) -> bool:
    for _ in range(tries):
        try:
            light._chip.flush()
            return True
        except OSError:
            pass
    return False


def located(light: "Light", error: OSError) -> OSError:
    address = getattr(light._chip, "address", None)
    if address is None or not error.args:
        return error
    chip = light._name.split()[0]
    text = "%s at 0x%02x did not answer" % (chip, address)
    if chip.startswith("NCP5623"):
        text += " (the B part is at 0x38, the C part at 0x39)"
    return OSError(error.args[0], text)
