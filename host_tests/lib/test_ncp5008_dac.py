"""An NCP5008 in LOCAL mode with a DAC at the far end of r_ref: Iref = (1.24 V - V) / R."""

import machine
import pytest
from pytest import approx

from onsemi_led import NCP5008Dac, NCP5008Local, resume, suspend
from onsemi_led_sim import Violation
from rigs import Rig


def failing(rig, error, times=1000):
    """Give the light a dac that can fail. Return a function that makes its next calls raise, so many times."""
    faults = []

    def dac(value):
        if faults:
            raise faults.pop()
        rig.set_dac(value)

    rig.build(dac=dac)
    return lambda: faults.extend([error] * times)


def test_the_dac_goes_from_0_v_at_full_to_where_2_5_ua_are_left(bench):
    rig = Rig(bench, "dac")
    rig.light.on()
    assert (rig.model.iref_volts, rig.light.peak_ma) == (0, approx(1.24 / 30 * 746))
    rig.light.current_ma = rig.light.current_ma / 2
    assert (rig.model.iref_volts, rig.light.peak_ma) == approx((0.62, 0.62 / 30 * 746), rel=1e-3)
    rig.light.brightness = 1e-5
    assert 1.24 - 0.0753 < rig.model.iref_volts <= 1.24 - 0.075
    assert rig.model.duty == 1 and not bench.circuit.wire(0).freq


@pytest.mark.parametrize("r_ref", [19_100, 123_456, 490_000, 496_000])
@pytest.mark.parametrize("volts", [1, 1.24, 2.048, 5, 10])
def test_any_dac_stays_in_its_range_and_leaves_2_5_ua(bench, volts, r_ref):
    values = []
    lcd = NCP5008Dac(0, values.append, dac_volts=volts, r_ref=r_ref)
    lcd.brightness = 1e-5
    lcd.brightness = 1
    assert all(type(value) is int for value in values) and values[-1] == 0 <= values[0] <= 65535
    lowest_ua, reachable_ua = ((1.24 - top) / r_ref * 1e6 for top in (values[0] * volts / 65535, volts))
    assert 2.4999 <= lowest_ua <= max(2.5, reachable_ua) + 0.03


def test_the_dac_is_set_before_cs_falls_and_never_for_off(bench):
    cs, calls = bench.circuit.wire(0), []
    lcd = NCP5008Dac(0, lambda _: calls.append(cs.duty))
    lcd.on()
    assert (calls, cs.duty) == ([1], 0)
    lcd.off()
    lcd.refresh()
    lcd.deinit()
    assert (calls, cs.duty) == ([1], 1)


def test_it_takes_over_the_light_that_a_board_file_built(any_port):
    old = NCP5008Local(0)
    old.brightness = 0.5
    rig = Rig(any_port, "dac")
    assert rig.model.standby and "closed" in repr(old)
    rig.light.brightness = 0.5
    assert rig.model.duty == 1 and rig.ma == approx(rig.light.current_ma, rel=1e-3)


@pytest.mark.parametrize("error", [OSError(5), ZeroDivisionError()], ids=repr)
class TestAnErrorOfTheDac:
    def test_is_raised_and_the_next_change_sends_everything(self, bench, error):
        rig = Rig(bench, "dac")
        failing(rig, error, times=1)()
        with pytest.raises(type(error)) as raised:
            rig.light.on()
        assert rig.model.standby
        if isinstance(error, OSError):
            assert raised.value.errno == 5 and "NCP5008Dac" in str(raised.value)
        rig.light.on()
        assert rig.model.lit

    @pytest.mark.parametrize("ending", ["off", "deinit", "suspend"])
    def test_never_keeps_the_light_on(self, bench, error, ending):
        rig = Rig(bench, "dac")
        fail = failing(rig, error)
        rig.light.on()
        fail()
        with pytest.raises(type(error)):
            rig.light.brightness = 0.2
        getattr(rig.light, ending, suspend)()
        assert rig.model.standby

    def test_in_an_effect_is_tried_again_and_in_the_end_raised(self, bench, error):
        rig = Rig(bench, "dac")
        fail = failing(rig, error, times=5)
        rig.light.fade(1, 1000)
        fail()
        rig.light.wait()
        assert rig.model.iref_volts == 0
        rig.light.fade(0.1, 3000)
        fail(), fail()
        with pytest.raises(type(error)):
            rig.light.wait()

    def test_keeps_no_other_chip_from_its_turn(self, bench, error):
        rig, other = Rig(bench, "dac"), Rig(bench, "ncp5008")
        fail = failing(rig, error)
        rig.light.on(), other.light.on()
        suspend()
        fail()
        with pytest.raises(type(error)):
            resume()
        assert other.model.lit and not rig.model.lit

    def test_leaves_a_kept_light_dark_and_not_at_an_unknown_level(self, bench, error):
        rig = Rig(bench, "dac")
        failing(rig, error)()
        for call in (rig.light.on, lambda: suspend(rig.light)):
            with pytest.raises(type(error)):
                call()
        assert rig.model.standby


@pytest.mark.parametrize(
    "options, error, words",
    [
        ({"dac": 25}, TypeError, "dac must be a function"),
        ({"dac_volts": 3300}, ValueError, "dac_volts.*in volts"),
        ({"r_ref": 30}, ValueError, "r_ref"),
        ({"max_ma": 5}, ValueError, "v_bat and v_load"),
    ],
)
def test_bad_arguments_touch_no_pin(bench, options, error, words):
    with pytest.raises(error, match=words):
        NCP5008Dac(0, **{"dac": print, **options})
    assert not bench.mcu.events


def test_the_model_refuses_a_reference_that_would_sink_current(bench):
    model = bench.add("lcd", "NCP5008Local", cs=0)
    model.iref_volts = 1.2
    with pytest.raises(Violation, match="2.5 uA"):
        machine.Pin(0, machine.Pin.OUT, value=0)
    bench.circuit.violations.clear()
