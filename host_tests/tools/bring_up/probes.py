"""What a meter finds on a bench. The figures come from the chip models and the wires, never from the drivers."""

import re

from pytest import approx

SCALES = {"uA": 1e-3, "mA": 1, "mV": 1e-3, "V": 1}  # to mA and V
# From the datasheets' pin tables.
LED_PINS = {"NCP5623": {1: 5, 2: 4, 3: 3}, "NCP5608": {1: 7, 5: 11}}
REFERENCES = {"IREF (pin 8)": 0.6, "IREFBK (pin 3)": 0.6, "IREFFL (pin 2)": 0.6, "Iref (pin 1)": 1.24}
WIRES = {"/CS (pin 3)": "cs", "CLOCK (pin 5)": "clk", "PWMin (pin 4)": "pwm", "STBY (pin 7)": "stby"}
STANDBY = {
    "NCP5623": "1 uA at most",
    "NCP5608": "5 uA at most",
    **dict.fromkeys(("NCP5008", "NCP5009"), "about 3 uA, and 10 uA at most"),
}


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

    def confirm(self, reading):
        meter, expect = reading["Meter"], reading["Expect"]
        if meter.startswith("volts"):
            self._volts(meter, expect)
        elif "LED string" in meter:
            self._string(reading["Then"], expect)
        elif "inductor" in meter:
            assert [self.model.peak_ma] == figures(expect)
        elif led := re.search(r"LED(\d) \(pin (\d+)\)", meter):
            assert LED_PINS[self.family][int(led[1])] == int(led[2])
            (self._strobe if "probe" in meter else self._led)(int(led[1]) - 1, expect)
        else:
            assert re.search("VBAT|Vbat", meter)
            assert self.model.standby and expect == STANDBY[self.family]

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

    def _string(self, before, expect):
        self.model.photo_ua = float(re.search(r"gives (\d+) uA", before)[1]) if before else 0
        ratio = self.fitted["v_bat"] / self.fitted["v_load"] if expect.endswith("x v_bat / v_load") else 1
        assert [self.model.ma[0] / ratio] == figures(expect)
        self.model.photo_ua = 0

    def _volts(self, meter, expect):
        if "across r_sense" in meter:
            (ma,) = self.model.ma
            assert [ma * self.fitted["r_sense"] / 1000, *[ma] * ("which is" in expect)] == figures(expect)
        elif "VREF (pin 2)" in meter:
            assert [self.model.vref()] == figures(expect)
        elif references := [volts for pin, volts in REFERENCES.items() if pin in meter]:
            assert self.model.lit and references == figures(expect)
        else:
            confirm_wires(self.bench, meter, expect, [self.fitted[key] for pin, key in WIRES.items() if pin in meter])


def confirm_wires(bench, meter, expect, pins=()):
    pins = [*pins, *map(int, re.findall(r"GPIO (\d+)", meter))]
    assert pins
    for pin in pins:
        duty = bench.circuit.wire(pin).duty
        if figures(expect):
            assert [3.3 * duty] == figures(expect)
        else:
            assert duty == {"high": 1, "low": 0}[expect.partition(",")[0]]
