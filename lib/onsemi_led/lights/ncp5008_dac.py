"""The NCP5008 and NCP5009 with LOCAL tied low, and dimmed by a DAC.

r_ref goes to the DAC instead of to ground, so the reference current is (1.24 V - the DAC's volts) / r_ref.
"""

from math import ceil

from ..core import const, number, refusal
from ..core.ncp5008 import LOCAL_STEP, MIN_REF_UA, V_REF, local_scale, peak_ma, ref_ua, transfer
from ..core.scale import ALWAYS_ON
from ..drivers import Driver, find, set_pin
from ..state.chip import DARK, Chip
from ..state.output import Limits
from .light import Light
from .scaled import ScaleOutput

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from machine import Pin

    from ..drivers import PinLike

_DAC_TOP = const(65535)


class _Dac(Driver):
    """Calls the user's DAC function. A code is a share of the current that flows with the DAC at 0 V, in 8192ths."""

    def __init__(self, write: "Callable[[int], object]", volts: float) -> None:
        super().__init__()
        self._write = write
        self._at_v_ref = ceil(_DAC_TOP * V_REF / volts)  # the DAC's value at which no current flows

    def lowest_code(self, ref_ua: float) -> int:
        """The lowest code that the DAC can give, and that leaves the chip its least reference current of 2.5 uA."""
        highest_value = min(_DAC_TOP, int((self._at_v_ref - 1) * max(0, 1 - MIN_REF_UA / ref_ua)))
        return ALWAYS_ON - highest_value * ALWAYS_ON // self._at_v_ref

    def send(self, code: int) -> None:
        # Round the DAC's value up, since a higher voltage gives less current.
        self._write(((ALWAYS_ON - code) * self._at_v_ref + ALWAYS_ON - 1) // ALWAYS_ON)

    def explained(self, error: OSError) -> OSError:
        return OSError(error.args[0], "NCP5008Dac's dac failed: %s" % error) if error.args else error


class DacChip(Chip):
    """The chip's state is the code. For dark it raises /CS, and leaves the DAC as it is."""

    driver: _Dac

    def __init__(self, cs: "Pin", dac: _Dac) -> None:
        self.driver = dac
        self._cs = cs
        super().__init__((cs,))

    def send(self, sent: int | None, wanted: int) -> bool:
        if wanted:
            self.driver.send(wanted)  # set the DAC before /CS falls, or its old level would show
        if not (sent and wanted):
            self._set_cs(wanted)
        return True

    def stay_lit(self) -> None:
        self._set_cs(self.sent or DARK)  # after a fault the DAC may be at any level, so stay dark then

    def _set_cs(self, code: int) -> None:
        set_pin(self._cs, 0 if code else 1, latch=self.suspended and code > 0)


class NCP5008Dac(Light):
    """An NCP5008 or NCP5009 in LOCAL mode, dimmed by a DAC, with no pulses.

    `dac` is a function that takes 0 to 65535, for 0 V to `dac_volts`, which is from 1 to 10.
    The other arguments are those of NCP5008.

    The LEDs can get more than `max_ma`, by up to 4.3 % of the full current, since the chip's 1.24 V reference can be
    1.28 V and an 8-bit DAC has steps. For a limit that holds, take 30_000 / r_ref * efficiency * v_bat / v_load mA off.
    """

    _output: ScaleOutput
    max_ma: float | None

    def __init__(
        self,
        cs: "PinLike",
        dac: "Callable[[int], object]",
        *,
        dac_volts: float = 3.3,
        r_ref: float = 30_000,
        v_bat: float | None = None,
        v_load: float | None = None,
        efficiency: float = 0.8,
        max_ma: float | None = None,
    ) -> None:
        if not callable(dac):
            raise refusal("dac", dac)
        self._ref_ua = ref_ua(r_ref)
        driver = _Dac(dac, number("dac_volts", dac_volts, 1, 10))
        share, lowest = transfer(v_bat, v_load, efficiency), driver.lowest_code(self._ref_ua)
        limits = Limits(lambda max_ma: local_scale(self._ref_ua, share, max_ma, lowest), max_ma=max_ma)
        chip = DacChip(find("cs", cs), driver)
        super().__init__(ScaleOutput(chip, "NCP5008Dac", limits, "v_bat and v_load"))
        chip.start(self._output)

    def _peak_ma(self) -> float:
        """The inductor's peak current in mA, which is not the LED current."""
        return peak_ma(self._ref_ua * self._output.code() / ALWAYS_ON, LOCAL_STEP)

    peak_ma = property(_peak_ma)
