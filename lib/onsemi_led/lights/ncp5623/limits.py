"""New limits for an NCP5623's colour light and its channels. It is imported on first use."""

from ...core import const
from ...core.ncp5623 import Circuit, step_of
from ..limits import fit_to_scale, refit, show_again

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ...state.output import Request
    from .chip import ColorOutput, SharedOutput


def adopt(whole: "ColorOutput", circuit: Circuit) -> None:
    """Make the colour light and its channels keep to the limits in this new Circuit."""
    chip, channels = whole.chip, [] if whole.sharing is None else whole.sharing.channels

    def fitted(setting: int, color: int | None, ma: float | None) -> "tuple[int, int]":
        # This loads nothing, since assigning current_ma, step or pwm has already imported the module.
        from ...core.ncp5623_raw import within_limits

        return within_limits(circuit, color or 0, setting, ma)

    whole.use(circuit)
    for request in _requests_of(whole):
        refit(whole, request, fitted)
    for channel in channels:
        channel.scale = channel.limits.derive()
        for request in _requests_of(channel):
            fit_to_scale(channel, request, channel.scale)
    is_ramping = chip.driver.held_ms() > 0
    if not (is_ramping and not step_of(chip.wanted)):  # if the chip is ramping down to dark, let it finish
        for output in chip.outputs:
            show_again(output)
    if is_ramping and chip.ramp is not None:
        chip.ramp.check_limits()


def _requests_of(output: "SharedOutput") -> "list[Request]":
    return [output.request] if output.sharing is None else output.sharing.requests_of(output)
