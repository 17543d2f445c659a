"""The list of parts, their ratings and the supplies. The other stages work out the values that the list leaves open."""

from math import sqrt

from onsemi_led.core import ncs29001 as core

from ..parts import RESISTOR, Part, led_driver
from ..ratings import DISCHARGE_OHMS, MARGIN
from ..sheet import Sheet, Supply
from ..standard_values import capacitor_volts, fuse_amps
from ..values import show
from .request import MAX_VIN_PIN, MIN_VIN, Request

_EFFICIENCY = 0.9  # our allowance: the datasheet's best is 95 %
_CHIP_AMPS = 0.005  # with no load on its gate drivers
_GATE_COULOMBS = 30e-9  # our allowance for q_boost. q_dim switches too seldom to count.
_FUSE_MARGIN = 1.5  # ours, so that the fuse does not age at full light
_PULL_OHMS = 10_000
_LOW_ESR = "low-ESR capacitor"
_BIAS = "Choose a type that keeps its value at its working voltage. Many ceramic ones do not."
_GATE = "Choose a type that is fully on with 7.5 V on its gate, and stands 15 V there."


def list_parts(sheet: Sheet, request: Request) -> None:
    sheet.parts |= {
        sheet.chip: led_driver("SOIC-14"),
        "c_vin": Part("C1", _LOW_ESR, "VIN to ground", 1e-6, "F", "25 V"),
        "c_vref": Part("C2", _LOW_ESR, "VREF to ground", 1e-6, "F", "10 V"),
        "c_in": Part("C3", _LOW_ESR, "between the fuse and the inductor, to ground", remark=_BIAS),
        "c_out": Part("C4", _LOW_ESR, "the output to ground", remark=_BIAS),
        "c_comp": Part("C5", "capacitor", "r_comp to ground"),
        "c_bw": Part("C6", "capacitor", "COMP to ground"),
        "diode": Part("D1", "fast diode", "anode on q_boost's drain, cathode on the output"),
        "leds": Part("D2", "LED string", "first anode on the output, last cathode on q_dim's drain"),
        "fuse": Part("F1", "time-lag fuse", "the supply to c_in and the inductor", unit="A"),
        "inductor": Part("L1", "inductor", "the fuse to q_boost's drain", remark="It must not saturate at its rating."),
        "q_boost": Part("Q1", "N-MOSFET", "gate on GATE, drain on the inductor, source on r_cs", remark=_GATE),
        "q_dim": Part("Q2", "N-MOSFET", "gate on PWMout, drain on the LEDs, source on FBN", remark=_GATE),
        "r_sense": Part("R1", RESISTOR, "FBN to ground"),
        "r_t": Part("R2", RESISTOR, "RT to ground"),
        "r_cs": Part("R3", RESISTOR, "q_boost's source to PGND"),
        "r_sc": Part("R4", RESISTOR, "CS to q_boost's source"),
        "r_ovp_top": Part("R5", RESISTOR, "the output to OVP"),
        "r_ovp_bottom": Part("R6", RESISTOR, "OVP to ground"),
        "r_comp": Part("R7", RESISTOR, "COMP to c_comp"),
        "r_stby": Part("R8", RESISTOR, "STBY to 3.3 V", _PULL_OHMS, "ohm"),
        "r_pwm": Part("R9", RESISTOR, "PWMin to ground", _PULL_OHMS, "ohm"),
    }
    if request.vfbp != core.GROUNDED_V_FBP:
        sheet.parts["r_fbp_top"] = Part("R10", RESISTOR, "VREF to FBP")
        sheet.parts["r_fbp_bottom"] = Part("R11", RESISTOR, "FBP to ground")
    sheet.readings["fuse"] = "We add it, since the chip cannot stop the supply from feeding a shorted output."
    sheet.readings["c_in"] = "The datasheet's text has no capacitor here. We size it for 1 % of ripple on the supply."
    for name in ("q_dim", "r_sc", "r_comp", "c_comp", "c_bw"):
        sheet.readings[name] = "Our copy of the datasheet lacks its figures, so we infer from the text where these go."
    for name in ("r_stby", "r_pwm"):
        sheet.readings[name] = "We add these to keep the chip in standby while the microcontroller is in reset."


def supplies(sheet: Sheet, request: Request) -> None:
    amps = sheet["current"] * request.vout / request.vin / _EFFICIENCY
    chip_amps = _CHIP_AMPS + _GATE_COULOMBS * sheet["fsw"]
    if "r_fbp_bottom" in sheet.parts:
        chip_amps += sheet["v_fbp"] / sheet["r_fbp_bottom"]
    if request.vin > MAX_VIN_PIN:
        sheet.supplies["supply"] = Supply(request.vin, request.vin, amps, "the inductor")
        sheet.supplies["chip_supply"] = Supply(MIN_VIN, MAX_VIN_PIN, chip_amps, "VIN")
    else:
        sheet.supplies["supply"] = Supply(request.vin, request.vin, amps + chip_amps, "the inductor and VIN")
    # From a stiff supply, the inductor's triangles of current go through the fuse and not through c_in.
    rms_amps = sheet["peak_current"] * sqrt((1 - sheet["idle"]) / 3)
    sheet.parts["fuse"].value = fuse_amps(_FUSE_MARGIN * rms_amps)


def rate_parts(sheet: Sheet, request: Request) -> None:
    volts, limit, current = (
        show(sheet["voltage_rating"], "V"),
        show(sheet["current_limit"], "A", 3),
        show(sheet["current"], "A", 3),
    )
    ratings = {
        "fuse": f"{show(request.vin, 'V')} DC",
        "c_in": show(capacitor_volts(MARGIN * request.vin), "V"),
        "c_out": volts,
        "inductor": limit,
        "diode": f"{volts}, {limit}",
        "q_boost": f"{volts}, {limit}",
        "q_dim": f"{volts}, {current}",
        "leds": f"{show(request.vout - sheet['v_fbp'], 'V')}, {current}",
        "r_cs": show(sheet["r_cs_power"], "W", 3),
        "r_sense": show(sheet["r_sense_power"], "W", 3),
        "r_ovp_top": f"{volts}, {show(sheet['ovp'] ** 2 / sheet['r_ovp_top'], 'W', 3)}",
    }
    for name, rating in ratings.items():
        sheet.parts[name].rating = rating
    sheet.equipment["isolator"] = Part(
        "", "USB isolator", "between the microcontroller and any computer", rating=f"{volts} continuously"
    )
    discharge_rating = f"{volts}, {show(sheet['discharge_power'], 'W')}"
    sheet.equipment["r_discharge"] = Part(
        "", "discharge resistor", "held across c_out on insulated leads", DISCHARGE_OHMS, "ohm", discharge_rating
    )


def notes(sheet: Sheet, request: Request) -> None:
    sheet.notes += [
        f"The output can kill. It reaches {show(sheet['ovp'], 'V')} if the string opens, and stays charged when off. "
        "Follow `onsemi-led bring-up` before you power it.",
        "A failed part can put the output on the microcontroller's USB cable, so connect a computer only through a "
        f"USB isolator. That and your meter must be rated for {show(sheet['voltage_rating'], 'V')}.",
        f"The design holds only for a supply of {show(request.vin, 'V')}. For another voltage, run the command again.",
        "A supply may be too weak to blow the fuse. Unless it can give several times the fuse's current, it must "
        "limit its own.",
        f"VIN takes {show(_CHIP_AMPS, 'A')}, plus q_boost's gate charge times the switching frequency. We allow for "
        f"{show(_GATE_COULOMBS, 'C')}, and each further 10 nC adds {show(10e-9 * sheet['fsw'], 'A', 2)}.",
        "Return r_cs to PGND by a short, wide track, and the small parts to GND.",
        "The amps and watts are what a part must carry. Add your own margin to them, but fit the fuse as it is listed.",
    ]
    if {"--gi", "--iramp", "--ioff", "--rea"} & {option for options in sheet.needs.values() for option in options}:
        sheet.notes.append(
            "Our copy of the datasheet lacks pages. Look for Gi, IRAMP, IOFF and REA in the full datasheet first, "
            "and ask onsemi if they are not there."
        )
