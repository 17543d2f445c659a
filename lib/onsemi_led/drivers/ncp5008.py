"""NCP5008 and NCP5009 under remote control: a step is that many CLK pulses while /CS is low."""

from ..core import const, number
from . import Driver, find, set_pin, sleep_us

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from . import PinLike

_MAX_STEP = const(7)
_OVERFLOW_PULSES = const(9)  # too many pulses switch the chip off. The datasheet says "over 7" and "over 8".
_POWER_ON_US = const(100)


class BareNCP5008(Driver):
    """An NCP5008 or NCP5009, with no current limit. Several can share `clk`, each with its own `cs`."""

    def __init__(self, cs: "PinLike", clk: "PinLike") -> None:
        super().__init__()
        self.cs = find("cs", cs)
        self.clk = find("clk", clk, self.cs)
        self._in_mid_frame = True  # a reset may have cut a frame short
        self.wait_for_power()

    def write(self, step: int) -> None:
        """Set the current step, from 0, which is off, to 7."""
        number("step", step, 0, _MAX_STEP, True)
        self.send(step)

    def off(self) -> None:
        """Go dark, even if the last frame was cut short."""
        self._in_mid_frame = True
        self.send(0)

    def send(self, step: int) -> None:
        try:
            if self._in_mid_frame:
                self._overflow()
                if not step:
                    return
            self._in_mid_frame = True
            self.cs.value(0)
            self._count(step)
        except BaseException:
            self._overflow()
            raise

    def wait_for_power(self) -> None:
        sleep_us(_POWER_ON_US)

    def _overflow(self) -> None:
        """Send too many pulses, which ends dark. Just raising /CS would make the chip take the count so far."""
        set_pin(self.cs, 0)
        set_pin(self.clk, 1)
        self._count(_OVERFLOW_PULSES)

    def _count(self, pulses: int) -> None:
        # No delays: a pin call takes longer than the chip's 250 ns.
        clk = self.clk
        for _ in range(pulses):
            clk.value(0)
            clk.value(1)
        self.cs.value(1)
        self._in_mid_frame = False
