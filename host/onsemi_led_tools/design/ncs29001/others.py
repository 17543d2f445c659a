"""The supplies, and the parts that no equation of the datasheet sizes."""

from ..sheet import OtherPart, Sheet, Supply
from ..values import show
from .request import MAX_VIN_PIN, MIN_VIN, Request

_EFFICIENCY = 0.9  # our allowance: the datasheet's best is 95 %
_VIN_PIN_AMPS = 0.02  # the datasheet's 5 mA, and our allowance for VREF and the two gates
_PULL_OHMS = 10_000
# Each is on the board even when the options leave its value open.
_MAY_LACK_A_VALUE = {
    "r_sc": OtherPart("resistor", "CS to the switch source, or a wire if you have no value"),
    "r_comp": OtherPart("resistor", "COMP to c_comp"),
    "c_comp": OtherPart("capacitor", "r_comp to ground"),
    "c_bw": OtherPart("capacitor", "COMP to ground"),
}


def supplies(sheet: Sheet, request: Request) -> None:
    amps = sheet["current"] * request.vout / request.vin / _EFFICIENCY
    if request.vin > MAX_VIN_PIN:
        sheet.supplies["supply"] = Supply(request.vin, request.vin, amps, "the inductor")
        sheet.supplies["chip_supply"] = Supply(MIN_VIN, MAX_VIN_PIN, _VIN_PIN_AMPS, "VIN")
    else:
        sheet.supplies["supply"] = Supply(request.vin, request.vin, amps + _VIN_PIN_AMPS, "the inductor and VIN")


def other_parts(sheet: Sheet, request: Request) -> None:
    volts = show(sheet["voltage_rating"], "V")
    switched, steady = (f"{volts}, {show(sheet[name], 'A', 3)}" for name in ("current_limit", "current"))
    string = f"{show(request.vout - sheet['v_fbp'], 'V')}, {show(sheet['current'], 'A', 3)}"
    sheet.other_parts |= {name: part for name, part in _MAY_LACK_A_VALUE.items() if name in sheet.needs}
    sheet.other_parts |= {
        "c_vin": OtherPart("low-ESR capacitor", "VIN to ground", 1e-6, "F", "25 V"),
        "c_vref": OtherPart("low-ESR capacitor", "VREF to ground", 1e-6, "F", "10 V"),
        "q_boost": OtherPart("N-MOSFET", "gate on GATE, drain on the inductor, source on r_cs", rating=switched),
        "diode": OtherPart("fast diode", "anode on q_boost's drain, cathode on the output", rating=switched),
        "leds": OtherPart("LED string", "first anode on the output, last cathode on q_dim's drain", rating=string),
        "q_dim": OtherPart("N-MOSFET", "gate on PWMout, source on FBN", rating=steady),
        "r_stby": OtherPart("resistor", "STBY to 3.3 V", _PULL_OHMS, "ohm"),
        "r_pwm": OtherPart("resistor", "PWMin to ground", _PULL_OHMS, "ohm"),
    }
    sheet.notes += [
        f"The output can kill. It reaches {show(sheet['ovp'], 'V')} if the string opens, and stays charged when off.",
        "Return r_cs to PGND by a short, wide track, and the small parts to GND.",
        "Each MOSFET must be fully on with 7.5 V on its gate, and stand 15 V there.",
        "The amps and watts are what a part must carry. Add your own margin to them.",
    ]
    if "r_sc" in sheet.needs:
        sheet.notes.append("Without a value for r_sc, put a wire in its place. r_cs is chosen for that.")
    sheet.readings["c_in"] = "The datasheet's text has no capacitor here. We size it for 1 % of ripple on the supply."
    for name in ("q_dim", "r_sc", "r_comp", "c_comp", "c_bw"):
        sheet.readings[name] = "Our copy of the datasheet lacks its figures, so we infer from the text where these go."
    for name in ("r_stby", "r_pwm"):
        sheet.readings[name] = "We add these to keep the chip in standby while the microcontroller is in reset."
