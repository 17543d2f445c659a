"""What the user asked for, and the limits that hold before any part is chosen."""

from dataclasses import dataclass

from onsemi_led.core import ncs29001 as core

from ...errors import ToolError
from ..values import FRACTION, USUAL_LED_AMPS, require, show

MIN_FSW, MAX_FSW = 100e3, 500e3
MIN_R_SENSE, MAX_R_SENSE = 0.1, 1000  # what the driver accepts
R_SENSE_LIMIT = f"set by the driver's range for r_sense, {MIN_R_SENSE} to {MAX_R_SENSE} ohm"
MAX_VOUT = 240
VOUT_TOLERANCE = 0.02  # either way, ripple included

MIN_VIN, _MAX_VIN = 8.5, 80
_MIN_VOUT = 50
_MAX_RATIO = 5
MAX_VIN_PIN = 18
_PAIRINGS = (((8.5, 24), (50, 80)), ((24, 50), (80, 130)), ((50, 80), (130, 240)))  # input and output ranges
_LARGE_CURRENT = 1
_IMPLAUSIBLE = "the end of the range that we find plausible"


@dataclass(frozen=True)
class Request:
    """The options, by their names. None is an option that was not given."""

    vin: float
    vout: float
    current: float
    fsw: float
    vfbp: float
    inductor: float | None
    inductor_margin: float
    ripple: float | None
    ovp: float | None
    r_bottom: float
    fp2: float | None
    esr: float | None
    rled: float | None
    gi: float | None
    iramp: float | None
    ioff: float | None
    rea: float | None

    def check(self) -> list[str]:
        """Refuse what breaks a limit, and return warnings about the rest."""
        require("--vin", self.vin, MIN_VIN, _MAX_VIN, "V", "the chip's limit at the inductor")
        self._check_vout()
        require("--fsw", self.fsw, MIN_FSW, MAX_FSW, "Hz", "the oscillator's limit")
        require("--vfbp", self.vfbp, core.MIN_V_FBP, core.MAX_V_FBP, "V", "the FBP pin's limit")
        # Not higher with a higher --vfbp, or a 30 that lacks its mA would pass.
        least, most = self.vfbp / MAX_R_SENSE, min(self.vfbp, core.GROUNDED_V_FBP) / MIN_R_SENSE
        require("--current", self.current, least, most, "A", R_SENSE_LIMIT, usual=USUAL_LED_AMPS)
        require("--inductor-margin", self.inductor_margin, 0.01, 0.9, FRACTION, _IMPLAUSIBLE)
        if self.ripple:
            accuracy = "all of the output's +/-2 % accuracy"
            most = 2 * VOUT_TOLERANCE * self.vout
            require("--ripple", self.ripple, 1e-3, most, "V", accuracy, if_under=_IMPLAUSIBLE, usual=most / 100)
        if self.ovp:
            require("--ovp", self.ovp, self.vout, 10e3, "V", _IMPLAUSIBLE, if_under="which is --vout")
        for option, value, low, high, unit in (
            ("--r-bottom", self.r_bottom, 1e3, 1e6, "ohm"),  # 1 kohm keeps within VREF's 10 mA
            ("--fp2", self.fp2, 1e3, MAX_FSW, "Hz"),
            ("--esr", self.esr, 1e-4, 100, "ohm"),
            ("--rled", self.rled, 0.1, self.vout / self.current, "ohm"),
            ("--gi", self.gi, 0.1, 100, ""),
            ("--iramp", self.iramp, 0.01, 1e5, "A/s"),
            ("--ioff", self.ioff, 1e-9, 1e-3, "A"),
            ("--rea", self.rea, 1e3, 1e10, "ohm"),
        ):
            if value is not None:
                require(option, value, low, high, unit, _IMPLAUSIBLE)
        return self._warnings()

    def _check_vout(self) -> None:
        if self.vout <= self.vin:
            raise ToolError(f"--vout must be above --vin, {show(self.vin, 'V')}: a boost cannot step down")
        reach = _MAX_RATIO * self.vin
        # Under 10 V in, the datasheet's ratio and its lowest output exclude each other. The ratio holds.
        low = _MIN_VOUT if reach >= _MIN_VOUT else self.vin
        limit = "the chip's output limit"
        ceiling = limit if reach >= MAX_VOUT else f"the chip's limit of {_MAX_RATIO} times --vin"
        require("--vout", self.vout, low, min(reach, MAX_VOUT), "V", ceiling, if_under=limit)

    def _warnings(self) -> list[str]:
        warnings = []
        if self.vin > MAX_VIN_PIN:
            warnings.append(f"--vin is for the inductor alone. Give the VIN pin its own 8.5 to {MAX_VIN_PIN} V.")
        outputs = [output for (low, high), output in _PAIRINGS if low <= self.vin <= high]
        low, high = outputs[0][0], outputs[-1][1]
        if not low <= self.vout <= high:
            warnings.append(f"the datasheet pairs an input of {show(self.vin, 'V')} with {low} to {high} V out.")
        if self.current > _LARGE_CURRENT:
            power = show(self.current * self.vout, "W")
            warnings.append(f"{show(self.current, 'A')} is {power} of LEDs. The datasheet's figures are for 200 mA.")
        return warnings
