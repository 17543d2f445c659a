"""Each kind of light, wired to its model. Runs on CPython and on MicroPython."""

import machine

import onsemi_led
from onsemi_led.lights.light import outputs_of
from onsemi_led_sim.portable import heap

PORTS = (("rp2040", (1, 25)), ("esp32", (1, 25)), ("esp32", (1, 29)), ("esp32s3", (1, 27)), ("esp32c3", (1, 25)))
_VOLTS = {"v_bat": 3.6, "v_load": 10.5}

# kind: (board entry, the driver's light, that light's LEDs in the model)
KINDS = {
    "ncp5008": (dict(chip="NCP5008", cs=2, clk=21, **_VOLTS), lambda driver: driver, (0,)),
    "ncp5009": (dict(chip="NCP5009", cs=2, clk=21, **_VOLTS), lambda driver: driver, (0,)),
    "local": (dict(chip="NCP5008Local", cs=0, **_VOLTS), lambda driver: driver, (0,)),
    "dac": (dict(chip="NCP5008Local", cs=0, **_VOLTS), lambda driver: driver, (0,)),
    "backlight": ({"chip": "NCP5608"}, lambda driver: driver.backlight, (0, 1, 2, 3)),
    "torch": ({"chip": "NCP5608"}, lambda driver: driver.flash, (4, 5, 6, 7)),
    "rgb": ({"chip": "NCP5623B"}, lambda driver: driver, (0, 1, 2)),
    "channel": ({"chip": "NCP5623B"}, lambda driver: driver.channels[1], (1,)),
    "panel": ({"chip": "NCS29001", "pwm": 12, "stby": 13, "r_sense": 8}, lambda driver: driver, (0,)),
}
I2C_KINDS = [kind for kind in KINDS if onsemi_led.CHIPS[KINDS[kind][0]["chip"]] == "i2c"]
COLOR_KINDS = ["rgb"]


def bus():
    return machine.I2C(0, sda=machine.Pin(4), scl=machine.Pin(5))


class Wired:
    def record(self):
        """Return a list that gets the model's currents after each frame and edge from now on."""
        seen = []
        self.bench.circuit.led_watchers.append(lambda model: model is self.model and seen.append(model.ma))
        return seen


class Rig(Wired):
    def __init__(self, bench, kind, **options):
        entry, self._pick, self._leds = KINDS[kind]
        self.bench = bench
        self.kind = kind
        self.entry = dict(entry)
        self.entry.update(options)
        self.model = bench.add(kind, **self.entry)
        self.build()

    def build(self, **changes):
        """Construct the driver, as often as you like."""
        options = dict(self.entry)
        options.update(changes)
        chip = options.pop("chip")
        if self.kind in I2C_KINDS and "i2c" not in options:
            options["i2c"] = bus()
        self.class_name = chip = "NCP5008Dac" if self.kind == "dac" else chip  # a board file lists an NCP5008Local
        if self.kind == "dac":
            options.setdefault("dac", self.set_dac)
        self.driver = getattr(onsemi_led, chip)(**options)
        self.light = self._pick(self.driver)

    def set_dac(self, value):
        with heap.unlocked:  # the model's floats are not the driver's
            self.bench.mcu.begin_event()
            self.model.iref_volts = value * 3.3 / 65535

    @property
    def ma(self):
        """The model's current in this light's strongest LED."""
        return max(self.model.ma[led] for led in self._leds)

    def edges(self):
        """Return a list that gets the time, in ms from now, at which the light is next lit or goes dark, and so on."""
        times, began = [], self.bench.now_ms
        was_lit = self.ma > 0

        def note(model):
            if model is self.model and (self.ma > 0) != (was_lit ^ len(times) % 2):
                times.append(self.bench.now_ms - began)

        self.bench.circuit.led_watchers.append(note)
        return times


# chip: (the kind whose wiring it takes, a low write, a high one)
BARE = {
    "NCP5008": ("ncp5008", (2,), (6,)),
    "NCP5608": ("backlight", (9, 3), (5, 20)),
    "NCP5623": ("rgb", (9, 20, 3, 0), (25, 4, 31, 7)),
    "NCS29001": ("panel", (9000,), (50_000,)),
}


class Bare(Wired):
    def __init__(self, bench, chip, **options):
        kind, self.low, self.high = BARE[chip]
        entry = dict(KINDS[kind][0], **options)
        self.bench, self.chip = bench, chip
        self.model = bench.add(chip, **entry)
        self._options = {key: entry[key] for key in ("cs", "clk", "pwm", "stby", "backlight_leds") if key in entry}
        if kind in I2C_KINDS:
            self._options["i2c"] = bus()
        self.build()

    def build(self, **changes):
        self.driver = getattr(onsemi_led, "Bare" + self.chip)(**dict(self._options, **changes))


def let_pwm_start(rig):
    """A tick may not wait for a duty to reach the pin, so the LEDs can be some periods behind what a light reads."""
    for _ in range(60):
        output = outputs_of(rig.light)[0]
        if not (output.needs_pwm and output.chip.is_unfinished):
            return
        rig.bench.advance(1)


def keeps_a_beat(bench):
    """On esp32 1.26 to 1.28 the timer is started once, and left running."""
    return bench.mcu.platform == "esp32" and (1, 26) <= bench.mcu.version < (1, 29)


def timers_are_released(bench):
    return len(bench.mcu.timers.running) <= keeps_a_beat(bench)


def members(owner):
    """The names of the public members of a class or a light."""
    return [name for name in dir(owner) if name.islower() and name[0] != "_"]


def lightness(share):
    """CIE 1976 L*, from 0 to 100."""
    return 116 * share ** (1 / 3) - 16 if share > 216 / 24389 else share * 24389 / 27


def after(ms, action):
    return machine.Timer(-1, mode=machine.Timer.ONE_SHOT, period=ms, callback=lambda _: action())


def ctrl_c():
    raise KeyboardInterrupt
