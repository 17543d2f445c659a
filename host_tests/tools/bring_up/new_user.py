"""Someone with one meter, who does just what the sheet says and fails at anything that would do harm."""

import re

from probes import Probes, confirm_buses, figures

SMALL_LED_MA = 20


class NewUser:
    """`fitted` has each light's entry, with the real values of the parts that the board file leaves out."""

    def __init__(self, bench, board, fitted, boot, capsys):
        self.bench, self.board, self.fitted, self.boot, self.capsys = bench, board, fitted, boot, capsys
        self.repl = boot(board)
        self.probes = {light: Probes(bench, light, entry) for light, entry in fitted.items()}
        bench.circuit.led_watchers.append(lambda model: self.probes[model.name].note())
        self.light = self.meter = None
        self.warnings = {}  # all that the user has read, by light
        self.fresh_warning = ""  # the one since the last line
        self.checked = set()  # the lights and pins that the meter has been on
        self.socket = "volts"
        self.is_powered = self.is_in_series = False
        self.is_charged = True  # an NCS29001's output capacitor, perhaps from yesterday
        self.currents = {}  # of the strongest LED at each line that lit one, by light and bank

    def fit_dacs(self):
        """Until a DAC is set, no current flows in r_ref."""
        for light, entry in self.fitted.items():
            if entry["chip"] == "NCP5008Local":
                self.bench[light].iref_volts = 1.24

    def _set_dac(self, value):
        self.bench[self.light].iref_volts = value / 65535 * 3.3

    def follow(self, field):
        self.light = field.light
        if field.label == "Meter":
            self._place(field.words)
        elif field.label == "Warning":
            self.warnings.setdefault(self.light, []).append(field.words)
            self.fresh_warning = field.words
        elif field.label == "Type":
            self._type(field.words)
        elif field.label == "Expect":
            self._read(field.words)
        elif field.label != "If not":
            self._act(field.words)

    @property
    def _is_high_voltage(self):
        return self.light and self.fitted[self.light]["chip"] == "NCS29001"

    def _act(self, words):
        actions = {
            r"Type (\S+\(\))": self._type,
            r"[Ss]witch (?:the supply|both supplies) (on|off)": self._switch,
            r"Press (Ctrl-D)": self._restart,
            r"[Mm]ake it (safe)": self._discharge,
            r"(Take the meter out), and close the circuit": self._close,
            r"Move the red lead (?:back )?to the (\w+) socket": self._move_lead,
        }
        found = [(match, act) for pattern, act in actions.items() for match in re.finditer(pattern, words)]
        for match, act in sorted(found, key=lambda pair: pair[0].start()):
            act(match[1])

    def _switch(self, to):
        assert not any(model.lit for model in self.bench.models.values()), "LOCAL mode would light again"
        assert self.is_powered != (to == "on")
        self.is_powered = to == "on"
        if self.is_powered:
            assert not self._is_high_voltage or {(self.light, "STBY"), (self.light, "PWMin")} <= self.checked
            self.is_charged = self.is_charged or self._is_high_voltage
            for model in self.bench.models.values():
                model.power_cycle()
            self.bench.advance(5)

    def _restart(self, _):
        assert self.is_powered and not any(model.lit for model in self.bench.models.values())
        self.repl = self.boot(self.board)

    def _discharge(self, _):
        assert not self.is_powered and self.socket == "volts", "the meter would short the capacitor"
        self.is_charged = False

    def _close(self, _):
        assert self.is_in_series and not self.is_powered
        self.is_in_series = False

    def _move_lead(self, socket):
        assert not self.is_powered and not self.is_in_series
        self.socket = socket

    def _place(self, meter):
        assert not self.is_in_series, "the circuit would be left open"
        self.meter, self.is_in_series = meter, meter.startswith("amps")
        assert self.socket == ("current" if self.is_in_series else "volts")
        self.checked |= {(self.light, pin) for pin in re.findall(r"^volts, from (\w+) \(pin", meter)}
        if self._is_high_voltage:
            assert not (self.is_powered or self.is_charged or self.is_in_series)
        elif not meter.startswith(("volts", "none")):
            assert not self.is_powered

    def _type(self, line):
        assert self.is_powered or self._is_high_voltage
        probes = self.probes.get(self.light)
        since = len(probes.history) if probes else 0
        self.repl["set_dac"] = self._set_dac
        exec(line, self.repl)
        self.bench.advance(20)
        assert not any(model.lit for model in self.bench.models.values() if model.name != self.light)
        if self._is_high_voltage and self.is_powered and not probes.model.standby:
            assert (self.light, "OVP") in self.checked and "OVP" not in self.meter, "the converter could run unguarded"
        if probes and self.is_powered:
            strongest = max((max(ma) for _, ma in probes.history[since:]), default=0)
            self._heed_warning(line, max(strongest, *probes.model.ma))

    def _heed_warning(self, line, ma):
        warnings = self.warnings.get(self.light, [])
        assert len(warnings) == len(set(warnings)), "a warning is repeated"
        fresh_warning, self.fresh_warning = self.fresh_warning, ""
        stated = self.board.lights[self.light]
        key = "flash_ma" if "strobe" in line else "torch_ma" if ".flash." in line else "max_ma"
        is_known = stated == self.fitted[self.light]
        if ma:
            self.currents.setdefault((self.light, ".flash." in line), []).append(ma)
        if ma > SMALL_LED_MA + 1e-6 and stated.get(key) is None:
            about_it = [each for each in warnings if re.search(rf"first set [\w, ]*\b{key} in the board file", each)]
            assert any(not is_known or figures(warning)[0] == ma for warning in about_it), line
        elif is_known:
            assert "first set" not in fresh_warning, line

    def _read(self, expect):
        assert self.is_powered != bool(re.match("ohms|volts, from (STBY|PWMin)", self.meter))
        if self.light:
            self.probes[self.light].confirm(self.meter, expect)
        else:
            confirm_buses(self.bench, self.board, self.meter, expect, self.capsys.readouterr().out)
