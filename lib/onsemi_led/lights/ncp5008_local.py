"""The NCP5008 and NCP5009 with LOCAL tied low. The LEDs are then lit while /CS is low, so PWM on /CS dims them."""

from ..core import const, number
from ..core.ncp5008 import LOCAL_STEP, local_scale, peak_ma, ref_ua, shortest_pulse, transfer
from ..drivers import find
from ..drivers.pwm import PwmDriver
from ..state import pause
from ..state.output import Limits
from .light import Light
from .pwm import PwmChip, PwmOutput, duty_code

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..drivers import PinLike


class LocalModeChip(PwmChip):
    def send(self, sent: int | None, wanted: int) -> bool:
        driver = self.driver
        if sent is None or not wanted:
            driver.park()
        if not wanted:
            driver.hold(driver.settle_ms)  # on rp2 the old duty lasts another period, and would show if PWM began again
            return True
        if driver.held_ms():
            return False
        driver.unlatch()
        driver.set_code(duty_code(wanted))
        if driver.is_latched:
            driver.hold(driver.settle_ms)
        return not driver.is_latched

    def rest(self) -> None:
        super().rest()
        pause(self.driver.held_ms())


class NCP5008Local(Light):
    """An NCP5008 or NCP5009 in LOCAL mode, dimmed by PWM at `freq`, from 50 to 5000 Hz.

    The other arguments are those of NCP5008.
    """

    _output: PwmOutput
    max_ma: float | None

    def __init__(
        self,
        cs: "PinLike",
        *,
        r_ref: float = 30_000,
        freq: int = 200,
        v_bat: float | None = None,
        v_load: float | None = None,
        efficiency: float = 0.8,
        max_ma: float | None = None,
    ) -> None:
        self._ref_ua = ref_ua(r_ref)
        number("freq", freq, 50, 5000, True)
        share, lowest = transfer(v_bat, v_load, efficiency), shortest_pulse(freq)
        limits = Limits(lambda max_ma: local_scale(self._ref_ua, share, max_ma, lowest), max_ma=max_ma)
        cs = find("cs", cs)
        chip = LocalModeChip((cs,))
        chip.driver = PwmDriver(cs, freq, dark_level=1)
        super().__init__(PwmOutput(chip, "NCP5008Local", limits, "v_bat and v_load"))
        chip.start(self._output)

    def _peak_ma(self) -> float:
        """The inductor's peak current in mA, which is not the LED current."""
        return peak_ma(self._ref_ua, LOCAL_STEP if self._output.code() else 0)

    peak_ma = property(_peak_ma)
