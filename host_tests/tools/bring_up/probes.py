"""What a meter finds on a bench. The figures come from the chip models and the wires, never from the drivers."""

import re

from pytest import approx

SCALES = {"uA": 1e-3, "mA": 1, "mV": 1e-3, "V": 1}  # to mA and V
# From the datasheets' pin tables.
LED_PINS = {"NCP5623": {1: 5, 2: 4, 3: 3}, "NCP5608": {1: 7, 5: 11}}
REFERENCES = {"IREF (pin 8)": 0.6, "IREFBK (pin 3)": 0.6, "IREFFL (pin 2)": 0.6, "Iref (pin 1)": 1.24}
WIRES = {"/CS (pin 3)": "cs", "CLOCK (pin 5)": "clk", "PWMin (pin 4)": "pwm", "STBY (pin 7)": "stby"}
STANDBY_UA = {"NCP5623": 1, "NCP5608": 5, "NCP5008": 10, "NCP5009": 10}
LOWEST_CS_PULL_UP_KOHM = 20


def figures(words):
    found = re.findall(r"([\d.]+) (uA|mA|mV|V)\b", words)
    return [approx(float(number) * SCALES[unit], rel=0.0051, abs=1e-9) for number, unit in found]


class Probes:
    """`fitted` is the light's entry, with the real values of the parts that its board file leaves out."""

    def __init__(self, bench, name, fitted):
        self.bench, self.model, self.fitted = bench, bench[name], fitted
        self.family = fitted["chip"][:7]
        self.history = []  # of (ms, each LED's mA)

    def note(self):
        self.history.append((self.bench.now_ms, self.model.ma))

    def confirm(self, meter, expect):
        if "OVP (pin 8)" in meter:
            self._divider(meter, expect)
        elif meter.startswith("ohms"):
            self._ohms(expect)
        elif meter.startswith("volts"):
            self._volts(meter, expect)
        elif "LED string" in meter:
            self._string(expect)
        elif "inductor" in meter:
            assert [self.model.peak_ma] == figures(expect)
        elif led := re.search(r"LED(\d) \(pin (\d+)\)", meter):
            assert LED_PINS[self.family][int(led[1])] == int(led[2])
            (self._strobe if "probe" in meter else self._led)(int(led[1]) - 1, expect)
        else:
            assert re.search("VBAT|Vbat", meter)
            self._standby(expect)

    def _standby(self, expect):
        assert self.model.standby
        ua = STANDBY_UA[self.family]
        if "plus up to 50 uA in /CS's own pull-up for each volt" not in expect and "cs" in self.fitted:
            ua += max(0, self.fitted["v_bat"] - 3.3) / LOWEST_CS_PULL_UP_KOHM * 1000
        assert figures(expect)[0] == ua / 1000 and "at most" in expect

    def _divider(self, meter, expect):
        """The models have no divider, so the sheet's example is held against 976 kohm over 10 kohm."""
        assert self.model.standby
        if meter.startswith("ohms"):
            assert "r_ovp_bottom" in expect
        else:
            assert figures(expect) == [1.2, 24, 1.2 * 986 / 10, round(24 * 10 / 986, 2)]

    def _ohms(self, expect):
        if span := re.match(r"([\d.]+) to ([\d.]+) ohm", expect):
            assert float(span[1]) <= self.fitted["r_sense"] <= float(span[2])
        else:
            number, unit = expect.split()
            assert float(number) * {"ohm": 1, "kohm": 1000}[unit] == self.fitted["r_sense"]

    def _led(self, index, expect):
        assert [self.model.ma[index]] == figures(expect)
        lit = [number for number, ma in enumerate(self.model.ma, 1) if ma]
        if bank := re.search(r"only LED(\d) to LED(\d) are lit", expect):
            assert lit == list(range(int(bank[1]), int(bank[2]) + 1))
        elif color := re.search(r"only (\w+) is lit", expect):
            assert [self.model.outputs[number - 1][0] for number in lit] == [color[1]]
        elif "all three" in expect:
            assert lit == [1, 2, 3]

    def _strobe(self, index, expect):
        (began, during), (ended, after) = self.history[-2:]
        assert [during[index]] == figures(expect) and not any(after)
        assert ended - began == approx(int(re.search(r"for (\d+) ms", expect)[1]), abs=0.5)

    def _string(self, expect):
        photo = re.search(r" when PHOTO \(pin 2\) gives (\d+) uA.*", expect)
        self.model.photo_ua = float(photo[1]) if photo else 0
        expect = expect[: photo.start()] if photo else expect
        ratio = self.fitted["v_bat"] / self.fitted["v_load"] if expect.endswith("x v_bat / v_load") else 1
        assert [self.model.ma[0] / ratio] == figures(expect)
        self.model.photo_ua = 0

    def _volts(self, meter, expect):
        if "across r_sense" in meter:
            (ma,) = self.model.ma
            assert [ma * self.fitted["r_sense"] / 1000, *[ma] * ("which is" in expect)] == figures(expect)
        elif "VREF (pin 2)" in meter:
            # The datasheet allows as little as 3.5 V in standby.
            assert figures(expect) == [self.model.vref(), *[3.5] * self.model.standby, (5 + 4.2) / 2]
        elif "output capacitor" in meter:
            assert expect.startswith("the inductor's supply" if self.model.standby else "the working voltage")
        elif "DAC's output" in meter:
            assert not self.model.lit
            assert figures(expect)[0] == self.model.iref_volts or ("at most" in expect and not self.model.iref_volts)
        elif "Vbat (pin 10)" in meter:
            assert figures(expect) == ([3, 4.7] if "Note it" in expect else [self.fitted["v_bat"]])
        elif "anode" in meter:
            assert self.model.lit and figures(expect) == ([15] if "Note it" in expect else [self.fitted["v_load"], 15])
        elif references := [volts for pin, volts in REFERENCES.items() if pin in meter]:
            assert self.model.lit and references == figures(expect)
        else:
            confirm_wires(self.bench, meter, expect, [self.fitted[key] for pin, key in WIRES.items() if pin in meter])


def confirm_buses(bench, board, meter, expect, listing):
    if bus := re.search(r"list for bus (\d)", meter):
        listed = listing.split(f"Bus {bus[1]}:")[-1].partition("Bus")[0]
        (wired,) = [each for each in bench.circuit.buses if each.id == int(bus[1])]
        assert re.findall("0x..", listed) == re.findall("0x..", expect)
        assert set(re.findall(r"0x.. for \w+", expect)) == {f"{c.address:#x} for {c.name}" for c in wired.targets}
    elif "SDA" in meter:
        assert tuple(map(int, re.findall(r"GPIO (\d+)", meter))) in [(b["sda"], b["scl"]) for b in board.buses]
    else:
        confirm_wires(bench, meter, expect)


def confirm_wires(bench, meter, expect, pins=()):
    pins = [*pins, *map(int, re.findall(r"GPIO (\d+)", meter))]
    assert pins
    for pin in pins:
        duty = bench.circuit.wire(pin).duty
        if figures(expect):
            assert [3.3 * duty] == figures(expect)
        else:
            assert duty == {"high": 1, "low": 0}[expect.partition(",")[0]]
