"""suspend() and resume(), which get every light through a sleep or a change of the processor's clock."""

from .core import const, refusal
from .lights.light import Device, outputs_of
from .state import pause
from .state.chip import ALL_BITS, chips

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .state import Value
    from .state.output import Output

_STALE_ALARM_MS = const(2)


def suspend(*keep: Device) -> None:
    """Call before lightsleep, deepsleep or machine.freq(): every light goes dark, and effects stand still.

    Lights in `keep` stay at their level. A change to any other light shows at resume().
    """
    kept = []
    for device in keep:
        outputs = outputs_of(device)
        if not outputs:
            raise refusal("keep", device)
        kept += outputs
    for output in kept:
        if output.needs_pwm:
            raise ValueError("%s needs PWM, which stops in a sleep and may stop fully on: do not keep it" % output.name)
    try:
        _change_each_chip(_suspend, kept)
    finally:  # on rp2, even a stopped timer would wake the board early. A short sleep here prevents that.
        pause(_STALE_ALARM_MS)


def resume() -> None:
    """Light again what suspend() made dark, and let effects continue. PWM is set up again for the present clock."""
    _change_each_chip(_resume, None)


def _change_each_chip(function: "Callable[[Output, Value], None]", value: "Value") -> None:
    """If one chip fails, the others are still changed, and then the error is raised."""
    failure = None
    for chip in chips[:]:
        try:
            if not chip.is_closed():
                chip.change(function, chip.first_open(chip.outputs), value)
        except Exception as error:  # a bus fault, or whatever a user's dac raises
            failure = failure or error
    if failure:
        raise failure


def _suspend(first: "Output", kept: "list[Output]") -> None:
    chip = first.chip
    chip.suspended = True
    bits = 0
    for output in chip.outputs:
        output.player.freeze()
        bits |= output.bits if output in kept else 0
    chip.allowed &= bits
    try:
        chip.rest()
    finally:  # a chip that does not answer may still have a supply to switch off
        if not chip.allowed:
            chip.park()
        else:
            chip.stay_lit()


def _resume(first: "Output", _: None) -> None:
    chip = first.chip
    if chip.suspended:
        chip.forget()  # send everything again, even to a chip that stayed lit, since its pins may have floated
        chip.parked = False
        chip.unpark()
        chip.allowed, chip.suspended = ALL_BITS, False
    for output in chip.outputs:  # also if the chip is awake, so that this can finish a resume() that Ctrl-C cut short
        output.player.thaw()
