"""What differs between ports and versions: held pads, PWM's start, and which timers there are."""

import machine
import pytest
from pytest import approx

from onsemi_led import effects, resume, suspend
from onsemi_led_sim import Bench, Reset
from rigs import KINDS, Rig

ESP32S = [("esp32", (1, 25)), ("esp32s3", (1, 27)), ("esp32c3", (1, 25)), ("esp32c3", (1, 29))]
# Each kind's options, and its pins with the levels at which it is dark.
PINS = {
    "ncp5008": ({}, {2: 1, 21: 1}),
    "local": ({}, {0: 1}),
    "dac": ({}, {0: 1}),
    "panel": ({}, {12: 0, 13: 1}),
    "rgb": ({"enable": 21}, {21: 0}),
}


@pytest.fixture(params=ESP32S, ids=str)
def esp32(request):
    with Bench(mcu=request.param[0], version=request.param[1]) as bench:
        yield bench


@pytest.mark.parametrize("kind", ["rgb", "ncp5008", "dac"])
def test_a_kept_chip_stays_lit_while_the_pins_float(esp32, kind):
    rig = Rig(esp32, kind, **PINS[kind][0])
    rig.light.brightness = 0.5
    lit, seen = rig.model.ma, rig.record()
    suspend(rig.light)
    machine.lightsleep(100)
    assert rig.model.ma == lit and not seen
    resume()
    rig.light.deinit()
    assert {pin: esp32.circuit.wire(pin).duty for pin in PINS[kind][1]} == PINS[kind][1]


@pytest.mark.parametrize("kind", ["ncp5008", "backlight", "rgb", "channel"])
def test_resume_sends_a_kept_chips_state_again(any_port, kind):
    rig = Rig(any_port, kind)
    rig.light.brightness = 0.5
    lit = rig.model.ma
    suspend(rig.light)
    rig.model.power_cycle()
    resume()
    assert rig.model.ma == lit


@pytest.mark.parametrize("kind", PINS)
def test_a_new_driver_releases_held_pads_without_a_glitch(esp32, kind):
    options, levels = PINS[kind]
    rig = Rig(esp32, kind, **options)
    rig.light.deinit()
    for pin, level in levels.items():
        machine.Pin(pin, machine.Pin.OUT, value=level, hold=True)
    with pytest.raises(Reset):
        machine.deepsleep(100)
    seen = rig.record()
    rig.build()
    assert not any(map(any, seen))
    rig.light.brightness = 0.5
    assert rig.ma == approx(rig.light.current_ma, rel=1e-3) and rig.ma == max(map(max, seen)) > 0


@pytest.mark.parametrize("version", [(1, 25), (1, 26), (1, 29)])
def test_local_mode_is_never_fully_on_as_pwm_starts(version):
    with Bench(mcu="esp32", version=version) as bench:
        rig = Rig(bench, "local")
        seen = rig.record()
        for _ in range(2):  # the second time, the channel has been used
            rig.light.brightness = 0.1
            dim = rig.ma
            rig.light.refresh()
            rig.light.blink(30, n=2)
            rig.light.wait()
        assert max(seen) == (dim,) and dim > 0


@pytest.mark.parametrize("version", [(1, 26), (1, 29)])
def test_from_1_26_a_soft_reset_leaves_local_mode_dark(version):
    with Bench(mcu="esp32c3", version=version) as bench:
        rig = Rig(bench, "local")
        rig.light.brightness = 0.1
        bench.soft_reset()
        assert not rig.model.lit


@pytest.mark.parametrize(
    "version, timers, taken", [((1, 27), (0,), 0), ((1, 29), (0,), 0), ((1, 29), (0, 1), 1)], ids=str
)
@pytest.mark.parametrize("users_own", [False, True])
def test_a_c2_or_an_early_1_29_preview_runs_effects(version, timers, taken, users_own, monkeypatch):
    with Bench(mcu="esp32c3", version=version) as bench:
        monkeypatch.setattr(bench.mcu.spec, "timers", timers)
        bench.mcu.has_virtual_timers = False
        if users_own:
            effects.use_timer(machine.Timer(taken))
        rig = Rig(bench, "rgb")
        edges = rig.edges()
        rig.light.blink(50, n=1)
        bench.advance(200)
        assert edges == approx([0, 50], abs=2) and list(bench.mcu.timers.hardware) == [taken]


EFFECTS = {
    "blink": lambda light: light.blink(),
    "fade": lambda light: light.fade(1, 100),
    "set": lambda light: light.set(brightness=1, ms=100),
    "notify": lambda light: light.notify([(1, 0), (1, 100)]),
}


@pytest.mark.parametrize("brightness", [0, 0.3])
@pytest.mark.parametrize("effect", EFFECTS)
@pytest.mark.parametrize("kind", KINDS)
def test_an_effect_that_gets_no_timer_leaves_the_light_as_it_was(kind, effect, brightness, monkeypatch):
    with Bench(mcu="esp32") as bench:
        monkeypatch.setattr(bench.mcu.spec, "timers", ())
        rig = Rig(bench, kind)
        rig.light.brightness = brightness
        before = rig.model.ma, rig.light.state, repr(rig.light), bench.mcu.events
        with pytest.raises(ValueError, match="Timer"):
            EFFECTS[effect](rig.light)
        assert (rig.model.ma, rig.light.state, repr(rig.light), bench.mcu.events) == before


def test_a_blink_whose_first_frame_fails_leaves_the_light_as_it_was(bench):
    rig = Rig(bench, "rgb")
    bench.fail_i2c("nack", times=3)
    with pytest.raises(OSError):
        rig.light.blink()
    rig.light.refresh()
    assert not rig.light.is_on and rig.model.standby


def test_on_esp32_1_29_a_running_timer_is_seldom_armed_again_and_never_as_it_fires(monkeypatch):
    with Bench(mcu="esp32", version=(1, 29)) as bench:
        ms_left, init = [], machine.Timer.init

        def spy(timer, **settings):
            if timer._counter.running:
                ms_left.append((timer._counter.countdown._alarm[0] - bench.clock.now_ns) / 1e6)
            init(timer, **settings)

        monkeypatch.setattr(machine.Timer, "init", spy)
        Rig(bench, "rgb").light.pulse()
        follower = Rig(bench, "backlight").light
        for _ in range(100):
            follower.fade(0.5, 300)
            bench.advance(99.7)
        assert len(ms_left) <= 22 and min(ms_left) > 3  # in 500 frames


def test_on_esp32_1_29_a_timer_is_never_stopped_as_it_fires(monkeypatch):
    with Bench(mcu="esp32", version=(1, 29)) as bench:
        ms_left, deinit = [], machine.Timer.deinit

        def spy(timer):
            if timer._counter.running:
                ms_left.append((timer._counter.countdown._alarm[0] - bench.clock.now_ns) / 1e6)
            deinit(timer)

        monkeypatch.setattr(machine.Timer, "deinit", spy)
        light = Rig(bench, "rgb").light
        for tenths in range(170, 230):
            light.blink(20)
            bench.advance(tenths / 10)
            light.off()
            assert not bench.mcu.timers.running
        assert min(ms_left) > 0.9


@pytest.mark.parametrize("effect", EFFECTS)
def test_an_effect_that_cannot_start_leaves_the_other_sides_effect_running(bench, effect):
    rig = Rig(bench, "rgb")
    rig.light.color = "red"
    rig.light.fade(0, 1000)
    rig.model.connected = False
    with pytest.raises(OSError):
        rig.light.refresh()  # so that even a fade has a first frame to send
    with pytest.raises(OSError):
        EFFECTS[effect](rig.light.channels[2])
    rig.model.connected = True
    bench.advance(1100)
    assert rig.model.standby


@pytest.mark.parametrize("kind", ["local", "panel"])
def test_a_duty_that_a_tick_has_begun_never_shows_after_a_newer_call(any_port, kind):
    rig = Rig(any_port, kind)
    for ms in range(95, 125, 2):
        rig.light.off()
        any_port.advance(60)
        rig.light.play([(0, 100), (0.9, 0), (0.9, 100)])
        any_port.advance(ms)
        before, seen = rig.ma, rig.record()
        rig.light.brightness = 0.01
        assert max(map(max, seen)) <= max(before, rig.ma)


@pytest.mark.parametrize("version, lines", [((1, 25), 1), ((1, 26), 0)])
def test_a_c6_says_once_that_its_timers_need_a_newer_micropython(capsys, version, lines):
    with Bench(mcu="esp32c6", version=version) as bench:
        light = Rig(bench, "rgb").light
        light.blink()
        light.pulse()
    assert capsys.readouterr().out.count("need MicroPython 1.26") == lines
