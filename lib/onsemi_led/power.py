"""Getting every light through a sleep, or a change of the processor's clock."""

from .core import const, refusal
from .lights.light import Device, outputs_of
from .state.chip import ALL_BITS, chips, pause
from .state.output import Output

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .state.chip import User, V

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
    finally:  # on rp2 a stopped timer leaves its alarm set, which would end the board's sleep. A short wait spends it.
        pause(_STALE_ALARM_MS)


def resume() -> None:
    """Bring back what suspend() put out, effects too, with PWM timed afresh."""
    _change_each_chip(_resume, None)


def _change_each_chip(function: "Callable[[User, V], None]", value: "V") -> None:
    """A chip that fails must not keep the others from their turn."""
    failure = None
    for chip in chips[:]:
        user = chip.open_user()
        try:
            if user:
                chip.change(function, user, value)
        except Exception as error:  # a bus fault, or whatever a user's dac raises
            failure = failure or error
    if failure:
        raise failure


def _suspend(first: "User", kept: "list[Output]") -> None:
    chip = first.chip
    chip.suspended = True
    bits = 0
    for output in chip.users:
        if isinstance(output, Output) and output.player is not None:
            output.player.freeze()
    for output in kept:
        if output.chip is chip:
            bits |= output.bits
    chip.allowed &= bits
    try:
        chip.rest()
    finally:  # a chip that does not answer may still have a supply to switch off
        if not chip.allowed:
            chip.park()
        else:
            chip.stay_lit()


def _resume(first: "User", _: None) -> None:
    chip = first.chip
    if not chip.suspended:
        return
    chip.forget()  # a kept chip's pins may have floated
    chip.parked = False
    chip.unpark()
    chip.allowed = ALL_BITS
    for output in chip.users:
        if isinstance(output, Output) and output.player is not None:
            output.player.thaw()
    chip.suspended = False  # last, so that after Ctrl-C another resume() does the rest
