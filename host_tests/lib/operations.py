"""Every operation of every light, for the tests that interrupt them."""

from contextlib import contextmanager

from pytest import approx

from onsemi_led import effects, resume, suspend
from onsemi_led_sim import Bench
from rigs import KINDS, Rig


def assign(name, value):
    return lambda rig: setattr(rig.light, name, value)


def notify(rig):
    rig.light.notify([(0.2, 0), (0.2, 100)])


def tick(rig):
    rig.bench.clock.spend(300_000_000)
    effects.poll()


def capture(rig):
    with rig.light.firing():
        rig.bench.clock.spend(30_000_000)
        effects.poll()


LIT, DARK = assign("brightness", 0.6), lambda rig: None
# name: (the kinds that have it, how the light is found, the operation)
OPERATIONS = {
    "on": (KINDS, DARK, lambda rig: rig.light.on()),
    "raise": (KINDS, LIT, assign("brightness", 1)),
    "lower": (KINDS, LIT, assign("brightness", 0.2)),
    "current_ma": (KINDS, LIT, lambda rig: setattr(rig.light, "current_ma", 6 if rig.kind in ("local", "dac") else 9)),
    "off": (KINDS, LIT, lambda rig: rig.light.off()),
    "refresh": (KINDS, LIT, lambda rig: rig.light.refresh()),
    "blink": (KINDS, DARK, lambda rig: rig.light.blink(5000)),
    "tick": (KINDS, lambda rig: rig.light.fade(0.9, 200), tick),
    "off in mid-effect": (KINDS, lambda rig: rig.light.blink(5000), lambda rig: rig.light.off()),
    "deinit": (KINDS, LIT, lambda rig: rig.light.deinit()),
    "build": (KINDS, LIT, lambda rig: rig.build()),
    "step": (["ncp5008", "torch", "rgb"], LIT, assign("step", 3)),
    "color": (["rgb"], assign("color", (255, 200, 0)), assign("color", (0, 90, 130))),
    "color after channels": (["rgb"], lambda rig: rig.light.channels[0].blink(5000), assign("color", "blue")),
    "channel after color": (["channel"], lambda rig: rig.driver.cycle(10**7), assign("brightness", 0.9)),
    "pwm": (["rgb"], LIT, assign("pwm", (31, 0, 9))),
    "ramp": (["rgb"], LIT, lambda rig: rig.light.ramp(5, 8)),
    "ramp to dark": (["rgb"], LIT, lambda rig: rig.light.ramp(0, 8)),
    "off in mid-ramp": (["rgb"], lambda rig: rig.light.ramp(20, 40), lambda rig: rig.light.off()),
    "strobe": (["torch"], LIT, lambda rig: rig.light.strobe(30)),
    "firing": (["torch"], LIT, capture),
    "firing past its time": (["torch"], lambda rig: (rig.build(max_strobe_ms=20), LIT(rig)), capture),
    "set": (KINDS, LIT, lambda rig: rig.light.set(on=True, brightness=0.9)),
    "tick of a set": (KINDS, lambda rig: rig.light.set(brightness=0.9, ms=200), tick),
    "nudge": (KINDS, LIT, lambda rig: rig.light.nudge(-0.3)),
    "dimmer": (KINDS, LIT, assign("dimmer", 0.5)),
    "notify": (KINDS, LIT, notify),
    "end of a notification": (KINDS, lambda rig: (LIT(rig), notify(rig)), tick),
    "suspend": (KINDS, LIT, lambda rig: suspend()),
    "resume": (KINDS, lambda rig: (LIT(rig), suspend()), lambda rig: resume()),
    "set with a colour": (["rgb"], LIT, lambda rig: rig.light.set(color=(0, 90, 130), brightness=1)),
    "tick of a colour fade": (["rgb"], lambda rig: (LIT(rig), rig.light.fade_color("red", 600)), tick),
    "notify over a channel": (["rgb"], lambda rig: rig.light.channels[0].blink(5000), notify),
    "restart": (["panel"], LIT, lambda rig: rig.light.restart()),
}
CASES = [(kind, name) for name, (kinds, _, _) in OPERATIONS.items() for kind in kinds if kind != "ncp5009"]
ON_PORTS = [
    (kind, name, mcu)
    for kind, name in CASES
    for mcu in (("rp2040", "esp32") if kind in ("local", "panel") else ("rp2040",))
]


@contextmanager
def prepared(kind, name, mcu="rp2040"):
    with Bench(mcu=mcu) as bench:
        effects.use_timer(None)  # so that ticks come only where a test puts them
        rig = Rig(bench, kind, **({"max_strobe_ms": 300} if kind == "torch" else {}))
        bench.advance(60)
        OPERATIONS[name][1](rig)
        yield rig, OPERATIONS[name][2]


def undisturbed(kind, name, mcu="rp2040"):
    """How many frames and edges the operation has, and the currents that it ends with."""
    with prepared(kind, name, mcu) as (rig, operation):
        before = rig.bench.mcu.events
        operation(rig)
        return rig.bench.mcu.events - before, settled(rig)


def settled(rig):
    rig.bench.advance(1000)
    effects.poll()
    rig.bench.advance(20)  # a PWM that a tick has started shows at the next
    effects.poll()
    return rig.model.ma


def assert_recovers(rig, name):
    """Nothing is left half done, and the next call puts the chip where the driver says it is."""
    rig.bench.check()
    if rig.kind == "torch":
        assert rig.ma <= 25
    if name in ("deinit", "build"):
        rig.build()
    resume()
    rig.light.brightness = 0.45
    assert rig.light.brightness == 0.45 and rig.ma > 0
    assert rig.light.current_ma == approx(rig.ma, rel=1e-3)
    rig.driver.off()
    assert max(settled(rig)) == 0 and rig.model.standby and not rig.light.busy
