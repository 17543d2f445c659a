"""A light where a display's driver wants a Pin or a PWM."""

import machine
import pytest
from pytest import approx

from rigs import Rig, let_pwm_start


def test_duties_of_1_half_and_full_give_1_10_and_20_ma(bench):
    rig = Rig(bench, "backlight", max_ma=20)
    pwm = rig.light.as_pin()
    for duty, ma in ((1, 1), (32768, 10), (65535, 20), (0, 0)):
        pwm.duty_u16(duty)
        assert (rig.ma, pwm.duty_u16()) == (approx(ma), duty)
    pwm.duty(512)
    assert (rig.ma, pwm.duty()) == (approx(10), 512)


def test_a_duty_takes_the_nearest_setting(rig):
    currents = set()
    for level in range(1, 1001):
        rig.light.brightness = level / 1000
        currents.add(rig.ma)
    pwm, full = rig.light.as_pin(), max(currents)
    for duty in (*range(1, 65535, 997), 65535):
        pwm.duty_u16(duty)
        wanted = full * duty / 65535
        assert 0 < rig.ma and abs(rig.ma - wanted) <= min(abs(ma - wanted) for ma in currents) + full / 8000
    assert rig.light.brightness == 1


def test_switching_keeps_the_users_level(rig):
    pin = rig.light.as_pin()
    rig.light.brightness = 0.6
    lit = rig.ma
    for switch_off, switch_on in (
        (pin.off, pin.on),
        (pin.low, pin.high),
        (lambda: pin(0), lambda: pin(True)),
        (lambda: pin.value(False), lambda: pin.value(1)),
        (lambda: pin.init(pin.OUT, value=0), lambda: pin.init(mode=machine.Pin.OUT, pull=None, value=1)),
        (pin.deinit, rig.light.on),
    ):
        switch_off()
        assert (rig.ma, pin.value(), pin(), pin.duty_u16()) == (0, 0, 0, 0)
        switch_on()
        assert (rig.ma, pin.value(), pin()) == (lit, 1, 1)


def test_init_and_freq_change_nothing_else(bench):
    rig = Rig(bench, "local")
    pwm = rig.light.as_pin()
    pwm.init(freq=5000, duty_u16=16384)
    events = bench.mcu.events
    pwm.init(machine.Pin.OUT, machine.Pin.PULL_UP, drive=2)
    pwm.freq(1000)
    assert (rig.model.duty, pwm.freq(), bench.mcu.events) == (approx(0.25, abs=2e-4), 1000, events)


def test_a_duty_reads_back_as_given_until_the_light_changes(bench):
    rig = Rig(bench, "backlight", max_ma=20)
    pwm = rig.light.as_pin()
    pwm.duty_u16(30_001)
    assert pwm.duty_u16() == 30_001
    rig.light.current_ma = 5
    assert (pwm.duty_u16(), pwm.duty()) == (16384, 256)


@pytest.mark.parametrize(
    "method, duty, error",
    [
        ("duty_u16", -1, ValueError),
        ("duty_u16", 65537, ValueError),
        ("duty", 1025, ValueError),
        ("duty", 0.5, TypeError),
    ],
)
def test_a_duty_out_of_range_changes_nothing(rig, method, duty, error):
    rig.light.blink(1000)
    with pytest.raises(error, match="duty"):
        getattr(rig.light.as_pin(), method)(duty)
    assert rig.light.busy


def test_it_ends_an_effect_and_obeys_the_dimmer(rig):
    pwm = rig.light.as_pin()
    rig.light.pulse()
    pwm.duty_u16(65535)
    full = rig.ma
    rig.light.dimmer = 0.5
    pwm.duty_u16(65000)
    assert not rig.light.busy and 0 < rig.ma < 0.6 * full and pwm.duty_u16() == 65000


def test_a_colour_light_keeps_its_colour(bench):
    rig = Rig(bench, "rgb")
    rig.light.color = "orange"
    full = rig.model.ma
    rig.light.as_pin().duty_u16(32768)
    assert rig.light.color == (255, 165, 0) and rig.model.ma == approx([ma / 2 for ma in full], abs=0.3)


def test_it_works_from_a_callback_that_cuts_into_a_change(rig):
    pins = []
    rig.light.as_pin().duty_u16(40_000)
    expected = rig.ma
    rig.bench.interrupt(lambda: (pins.append(rig.light.as_pin()), pins[0].duty_u16(40_000)))
    rig.light.brightness = 0.1
    let_pwm_start(rig)
    assert (rig.ma, pins[0].duty_u16()) == (expected, 40_000)


def test_a_panel_takes_the_nearer_side_of_the_duties_that_it_must_not_have(bench):
    rig = Rig(bench, "panel", max_duty=1.0)
    for share, duty in ((0.97, 0.95), (0.98, 1)):
        rig.light.as_pin().duty_u16(int(share * 65535))
        assert rig.model.duty == approx(duty, abs=2e-4)


def test_a_duty_lights_a_colour_light_that_was_black(bench):
    rig = Rig(bench, "rgb")
    rig.light.color = "red"
    rig.light.color = "black"
    rig.light.as_pin().duty_u16(65535)
    assert rig.model.ma == approx((30, 0, 0))


@pytest.mark.parametrize("name", ["duty_cycle", "value", "duty_u16"])
def test_an_assignment_is_refused_as_on_a_pin(rig, name):
    with pytest.raises(AttributeError, match="duty_u16"):
        setattr(rig.light.as_pin(), name, 1)
