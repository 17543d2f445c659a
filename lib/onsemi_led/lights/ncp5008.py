"""The NCP5008 and NCP5009 as a light, set by pulses on /CS and CLK. The datasheet calls that remote control."""

from ..core import const, number
from ..core.ncp5008 import MAX_REF_UA, led_ma, peak_ma, ref_ua, step_scale, transfer
from ..drivers.ncp5008 import BareNCP5008
from ..state.chip import Chip
from ..state.output import Limits
from .scaled import ScaleOutput, SteppedLight

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..core.scale import Scale
    from ..drivers import PinLike


class NCP5008Chip(Chip):
    """The chip's state is its current step."""

    driver: BareNCP5008

    def __init__(self, driver: BareNCP5008) -> None:
        self.driver = driver
        super().__init__((driver.cs,), shared=(driver.clk,))

    def forget(self) -> None:
        self.driver.wait_for_power()
        super().forget()

    def send(self, sent: int | None, wanted: int) -> bool:
        if sent is None and not wanted:
            self.driver.off()
        else:
            self.driver.send(wanted)
        return True


class NCP5008(SteppedLight):
    """A boost converter with seven current steps. Several can share `clk`, each with its own `cs`.

    `r_ref` is in ohms, from 19_080 to 496_000. With `v_bat` and `v_load` in volts, and `efficiency` from
    0.1 to 1, the LED current is estimated, and kept within 75 mA and `max_ma`.
    """

    max_ma: float | None

    def __init__(
        self,
        cs: "PinLike",
        clk: "PinLike",
        *,
        r_ref: float = 30_000,
        v_bat: float | None = None,
        v_load: float | None = None,
        efficiency: float = 0.8,
        max_ma: float | None = None,
    ) -> None:
        self._ref_ua = ref_ua(r_ref)
        self._photo_ua: float = 0
        self._transfer = transfer(v_bat, v_load, efficiency)
        limits = Limits(self._scale_within, max_ma=max_ma)
        chip = NCP5008Chip(BareNCP5008(cs, clk))
        super().__init__(ScaleOutput(chip, type(self).__name__, limits, "v_bat and v_load"))
        chip.start(self._output)

    def _peak_ma(self) -> float:
        """The inductor's peak current in mA, which is not the LED current."""
        return peak_ma(max(0, self._ref_ua - self._photo_ua), self._output.code())

    peak_ma = property(_peak_ma)

    def _scale_within(self, max_ma: float | None) -> "Scale":
        return self._allowing_for_photo(step_scale(self._ref_ua, self._transfer, max_ma))

    def _allowing_for_photo(self, scale: "Scale") -> "Scale":
        """Lower the scale's currents by what PHOTO takes. The highest step stays, as the room may go dark."""
        if self._transfer:
            scale.ma_per_code = led_ma(max(0, self._ref_ua - self._photo_ua), 0, self._transfer)
        return scale


class NCP5009(NCP5008):
    """An NCP5008 whose PHOTO pin takes current away from the reference."""

    @property
    def photo_ua(self) -> float:
        """The PHOTO current that `peak_ma` and `current_ma` allow for, from 0 to 65 uA."""
        return self._photo_ua

    @photo_ua.setter
    def photo_ua(self, ua: float) -> None:
        self._change(self._allow_for, number("photo_ua", ua, 0, MAX_REF_UA))

    def _allow_for(self, output: ScaleOutput, ua: float) -> None:
        self._photo_ua = ua
        self._allowing_for_photo(output.scale)
