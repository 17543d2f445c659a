"""The interface that every light has."""

import math

import machine
import pytest
from pytest import approx

import onsemi_led
from rigs import I2C_KINDS, KINDS, Rig, bus, lightness

# The dimmest and the brightest output of each rig, in mA, worked from the datasheets.
NCP5008_MA = 1.24 / 30 * 746 * 3.6 / 10.5 * 0.8
ENDS = {
    "ncp5008": (NCP5008_MA, 4 * NCP5008_MA),
    "ncp5009": (NCP5008_MA, 4 * NCP5008_MA),
    "local": (0.02 * 0.75 * NCP5008_MA, 0.75 * NCP5008_MA),
    "dac": (2.5 / (1240 / 30) * 0.75 * NCP5008_MA, 0.75 * NCP5008_MA),
    "backlight": (1, 30),
    "torch": (1, 25),
    "rgb": (1 / 31, 30 * 25 / 31),
    "channel": (1 / 31, 30),
    "panel": (3, 95),
}


@pytest.mark.parametrize("kind", KINDS)
def test_brightness_rises_from_the_dimmest_output_to_the_brightest(any_port, kind):
    rig = Rig(any_port, kind)
    currents = []
    for brightness in [0.0005] + [n / 200 for n in range(1, 201)]:
        rig.light.brightness = brightness
        assert rig.light.brightness == approx(brightness, abs=1e-4)
        assert rig.light.current_ma == approx(rig.ma, rel=1e-3)
        currents.append(rig.ma)
    assert currents == sorted(currents)
    assert (currents[0], currents[-1]) == approx(ENDS[kind], rel=0.01)


@pytest.mark.parametrize("kind", ["local", "dac", "panel", "channel"])
@pytest.mark.parametrize("brightness", [0.05, 0.25, 0.5, 0.75])
def test_brightness_is_even_in_lightness(bench, kind, brightness):
    rig = Rig(bench, kind)
    rig.light.brightness = brightness
    dimmest, brightest = ENDS[kind]
    floor = lightness(dimmest / brightest)
    assert lightness(rig.ma / brightest) == approx(floor + brightness * (100 - floor), abs=1.1)


def test_on_returns_to_the_last_lit_level_which_at_first_is_full(rig):
    light = rig.light
    assert (light.is_on, light.brightness, light.current_ma, rig.model.standby) == (False, 0.0, 0, True)
    light.on()
    assert light.brightness == 1.0
    light.brightness = 0.3
    lit = rig.ma
    light.toggle()
    assert (light.is_on, light.brightness, rig.ma, rig.model.standby) == (False, 0.0, 0, True)
    light.toggle()
    assert (light.is_on, light.brightness, rig.ma) == (True, 0.3, lit)


@pytest.mark.parametrize("share", [0.3, 0.51, 0.77, 0.999])
def test_current_ma_rounds_down_and_survives_off_and_on(rig, share):
    wanted = share * ENDS[rig.kind][1]
    rig.light.current_ma = wanted
    got = rig.ma
    coarsest = {"ncp5008": NCP5008_MA / 2, "ncp5009": NCP5008_MA / 2, "local": 0.01, "dac": 0.01, "panel": 0.02}
    assert wanted - coarsest.get(rig.kind, 1) < got <= wanted
    rig.light.current_ma = rig.light.current_ma
    rig.light.off()
    rig.light.on()
    assert rig.ma == got
    rig.light.current_ma = 0
    assert rig.model.standby


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "torch"])
def test_max_ma_is_the_top_of_every_way_to_set_the_light(any_port, kind):
    limit = 0.6 * ENDS[kind][1]
    rig = Rig(any_port, kind, max_ma=limit)
    rig.light.on()
    assert 0.8 * limit < rig.ma <= limit
    rig.light.current_ma = limit
    with pytest.raises(ValueError, match="current_ma"):
        rig.light.current_ma = limit * 1.01


def test_a_value_that_changes_no_setting_sends_nothing(rig):
    rig.light.brightness = 0.5
    events = rig.bench.mcu.events
    rig.light.brightness = 0.5
    rig.light.on()
    rig.light.current_ma = rig.light.current_ma
    assert rig.bench.mcu.events == events
    rig.light.off()
    events = rig.bench.mcu.events
    rig.light.off()
    assert rig.bench.mcu.events == events


BAD_VALUES = [
    ("brightness", 50, ValueError, r"brightness.*0 to 1.*50 % is 0\.5"),
    ("brightness", -0.1, ValueError, "brightness"),
    ("brightness", math.nan, ValueError, "brightness.*nan"),
    ("brightness", math.inf, ValueError, "brightness"),
    ("brightness", "0.5", TypeError, "brightness"),
    ("brightness", None, TypeError, "brightness"),
    ("brightness", True, TypeError, "brightness"),
    ("current_ma", 1000, ValueError, "current_ma.*from.*to"),
    ("current_ma", 0.001, ValueError, "current_ma.*in mA"),
    ("current_ma", -1, ValueError, "current_ma"),
    ("current_ma", math.nan, ValueError, "current_ma"),
    ("current_ma", "5", TypeError, "current_ma"),
]


@pytest.mark.parametrize("name, value, error, message", BAD_VALUES)
def test_bad_input_sends_nothing_and_ends_no_effect(rig, name, value, error, message):
    rig.light.blink()
    rig.bench.advance(100)
    events = rig.bench.mcu.events
    with pytest.raises(error, match=message):
        setattr(rig.light, name, value)
    assert (rig.bench.mcu.events, rig.light.busy, rig.light.brightness) == (events, True, 1.0)


@pytest.mark.parametrize("kind", ["ncp5008", "backlight", "torch", "rgb", "channel"])
@pytest.mark.parametrize("step, error", [(-1, ValueError), (32, ValueError), (2.0, TypeError), (None, TypeError)])
def test_a_bad_step_is_refused(bench, kind, step, error):
    rig = Rig(bench, kind)
    with pytest.raises(error, match="step must be a whole number"):
        rig.light.step = step
    assert rig.model.standby


@pytest.mark.parametrize("kind", ["local", "panel"])
def test_a_pwm_light_has_no_step(bench, kind):
    light = Rig(bench, kind).light
    assert not hasattr(light, "step")
    with pytest.raises(AttributeError, match="use brightness"):
        light.step = 3


BAD_ARGUMENTS = [
    ("rgb", {"r_set": 48}, "r_set.*30000 to 200000.*48_000"),
    ("rgb", {"r_set": 29_300}, "r_set"),
    ("rgb", {"r_set": 205_000}, "r_set"),
    ("rgb", {"address": 0x70}, "address.*0x38.*not 0x70"),
    ("rgb", {"order": "RRB"}, "order.*once each"),
    ("rgb", {"max_total_ma": 91}, "max_total_ma.*90"),
    ("rgb", {"max_ma": 0.02}, "max_ma.*in mA"),
    ("rgb", {"max_ma": 38}, "max_ma.*37"),
    ("rgb", {"balance": (1, 1)}, "balance"),
    ("rgb", {"balance": (1, 0, 1)}, "balance"),
    ("rgb", {"i2c": 0}, "i2c"),
    ("rgb", {"enable": 99}, "enable"),
    ("backlight", {"address": 0x72}, "address.*0x39"),
    ("backlight", {"r_backlight": 5_850}, "r_backlight"),
    ("backlight", {"r_flash": 614_000}, "r_flash"),
    ("backlight", {"backlight_leds": 2}, "backlight_leds"),
    ("backlight", {"torch_ma": 101}, "torch_ma"),
    ("backlight", {"flash_ma": None}, "flash_ma"),
    ("backlight", {"max_strobe_ms": 0}, "max_strobe_ms"),
    ("ncp5008", {"r_ref": 18_600}, "r_ref"),
    ("ncp5008", {"r_ref": 508_000}, "r_ref"),
    ("ncp5008", {"v_bat": 6.5}, "v_bat"),
    ("ncp5008", {"v_load": 16}, "v_load"),
    ("ncp5008", {"v_load": 3}, "v_load.*above v_bat"),
    ("ncp5008", {"efficiency": 80}, "efficiency"),
    ("ncp5008", {"v_bat": None, "max_ma": 20}, "max_ma needs v_bat and v_load"),
    ("ncp5008", {"clk": 2}, "clk needs a pin of its own"),
    ("ncp5008", {"cs": None}, "cs must be a machine.Pin"),
    ("local", {"freq": 20_000}, "freq"),
    ("panel", {"freq": 99}, "freq.*100 to 500"),
    ("panel", {"freq": 501}, "freq"),
    ("panel", {"max_duty": 0.97}, "max_duty"),
    ("panel", {"v_fbp": 3.1}, "v_fbp"),
    ("panel", {"r_sense": 0}, "r_sense"),
    ("panel", {"r_sense": None, "max_ma": 20}, "max_ma needs r_sense"),
    ("panel", {"max_ma": 2}, "max_ma"),
    ("panel", {"vref": 5.0}, "vref.*function"),
]


@pytest.mark.parametrize("kind, arguments, message", BAD_ARGUMENTS)
def test_a_refused_constructor_touches_nothing(bench, kind, arguments, message):
    rig = Rig(bench, kind)
    rig.light.on()
    events = bench.mcu.events
    with pytest.raises((ValueError, TypeError), match=message):
        rig.build(**arguments)
    assert bench.mcu.events == events
    rig.light.off()
    assert rig.model.standby


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("reset", [False, True], ids=["rebuilt", "after soft reset"])
def test_a_constructor_darkens_what_it_finds_and_never_raises_it(any_port, kind, reset):
    rig = Rig(any_port, kind)
    rig.light.brightness = 0.4
    any_port.advance(21)
    if reset:
        any_port.soft_reset()
    found, seen = rig.model.ma, rig.record()
    rig.build()
    assert rig.model.standby
    assert all(now <= before for ma in seen for now, before in zip(ma, found, strict=True))
    rig.light.on()
    assert rig.ma == approx(ENDS[kind][1], rel=0.01)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("pause_ms", [0, 60])
def test_switching_on_dim_never_flashes(any_port, kind, pause_ms):
    rig = Rig(any_port, kind)
    rig.light.on()
    any_port.advance(21)
    rig.light.off()
    any_port.advance(pause_ms)
    seen = rig.record()
    rig.light.brightness = 0.01
    assert max(map(max, seen)) == rig.ma


@pytest.mark.parametrize("kind, pin", [("local", 0), ("panel", 12)])
def test_a_pwm_that_the_program_left_on_the_pin_is_taken_over(any_port, kind, pin):
    machine.PWM(machine.Pin(pin), freq=1000, duty_u16=65535 if kind == "local" else 0)
    rig = Rig(any_port, kind)
    rig.light.brightness = 0.5
    assert rig.ma == approx(rig.light.current_ma, rel=1e-3)


def test_refresh_restores_a_chip_that_lost_power(rig):
    rig.light.brightness = 0.6
    lit = rig.model.ma
    rig.model.power_cycle()
    rig.light.restart() if rig.kind == "panel" else rig.light.refresh()
    assert rig.model.ma == lit


def test_with_ends_dark_and_closed(rig):
    with rig.light as light:
        light.pulse()
        rig.bench.advance(500)
    assert rig.model.standby and not rig.bench.mcu.timers.running
    light.deinit()
    assert "closed" in repr(light)
    for use in (light.on, light.off, light.blink, light.refresh, light.stop):
        with pytest.raises(RuntimeError, match="closed"):
            use()
    assert rig.model.standby


def test_repr_names_the_chip_the_level_and_the_current(rig):
    rig.light.brightness = 0.5
    assert repr(rig.light).startswith("<" + rig.class_name)
    assert "brightness 0.5" in repr(rig.light) and f"{rig.ma:.2f} mA" in repr(rig.light)


@pytest.mark.parametrize("kind", I2C_KINDS)
@pytest.mark.parametrize("fault", ["nack", "short", "timeout"])
class TestBusFaults:
    def test_the_error_keeps_its_errno_and_the_next_change_sends_everything(self, any_port, kind, fault):
        rig = Rig(any_port, kind)
        any_port.fail_i2c(fault)
        with pytest.raises(OSError, match=f"{rig.class_name} at {rig.model.address:#x}") as raised:
            rig.light.on()
        rp2 = {"nack": 5, "short": 5, "timeout": 110}
        esp32 = {"nack": 19, "short": 19, "timeout": 19 if any_port.mcu.version >= (1, 29) else 116}
        assert raised.value.errno == (rp2 if any_port.mcu.platform == "rp2" else esp32)[fault]
        rig.model.power_cycle()
        rig.light.on()
        assert rig.ma == approx(ENDS[kind][1])

    def test_switching_off_tries_again(self, bench, kind, fault):
        rig = Rig(bench, kind)
        rig.light.on()
        bench.fail_i2c(fault, times=2)
        rig.light.off()
        assert rig.model.standby

    def test_a_deinit_that_fails_can_be_repeated(self, bench, kind, fault):
        rig = Rig(bench, kind)
        rig.light.on()
        bench.fail_i2c(fault, times=3)
        with pytest.raises(OSError):
            rig.light.deinit()
        rig.light.deinit()
        assert rig.model.standby


def test_an_absent_chip_fails_the_constructor(bench):
    with pytest.raises(OSError, match="NCP5623B at 0x38.*0x39"):
        onsemi_led.NCP5623B(bus())
    with pytest.raises(OSError, match="NCP5608 at 0x39"):
        onsemi_led.NCP5608(bus())
