import machine
import pytest
from pytest import approx

from rigs import Rig, ctrl_c


def test_6_kohm_gives_30_and_100_ma(bench):
    rig = Rig(bench, "backlight", torch_ma=100)
    rig.driver.backlight.on()
    assert (rig.model.frames[-1], rig.driver.backlight.current_ma) == (b"\x01\x9e", approx(30))
    rig.driver.off()
    rig.driver.flash.on()
    assert (rig.model.frames[-1], rig.driver.flash.current_ma) == (b"\x02\x64", approx(100))


def test_360_and_600_kohm_give_half_and_one_ma(bench):
    duo = Rig(bench, "backlight", r_backlight=360_000, r_flash=600_000).driver
    duo.backlight.step, duo.flash.step = 30, 100
    assert (duo.backlight.current_ma, duo.flash.current_ma) == approx((0.5, 1))
    duo.backlight.brightness = duo.flash.brightness = 1
    assert (duo.backlight.step, duo.flash.step) == (31, 127)


@pytest.mark.parametrize(
    "leds, backlight, flash, registers",
    [(4, 0, 0, (0x00, 0x00)), (4, 5, 0, (0x85, 0)), (3, 5, 0, (0x05, 0)), (4, 0, 9, (0x00, 9))],
)
def test_the_truth_table(bench, leds, backlight, flash, registers):
    rig = Rig(bench, "backlight", backlight_leds=leds)
    rig.driver.backlight.on()
    rig.driver.backlight.step, rig.driver.flash.step = backlight, flash
    assert (rig.model.backlight, rig.model.flash) == registers


def test_the_banks_share_500_ma(bench):
    rig = Rig(bench, "backlight", torch_ma=100)
    backlight, flash = rig.driver.backlight, rig.driver.flash
    flash.on()
    for name in ("step", "current_ma"):
        with pytest.raises(ValueError, match="to 25"):
            setattr(backlight, name, 26)
    backlight.on()
    assert (backlight.current_ma, sum(rig.model.ma)) == approx((25, 500))
    flash.off()
    assert (backlight.current_ma, rig.ma) == approx((30, 30))
    flash.on()
    assert (backlight.current_ma, flash.current_ma) == approx((30, 95))
    backlight.current_ma = 28
    assert (flash.current_ma, sum(rig.model.ma)) == approx((97, 500))
    backlight.fade(0, 200)
    bench.advance(300)
    assert rig.model.ma == approx((0,) * 4 + (100,) * 4)


@pytest.mark.parametrize("before, after", [((30, 95), (25, 100)), ((25, 100), (30, 95)), ((0, 100), (29, 96))])
def test_the_budget_holds_when_the_chips_state_is_unknown(bench, before, after):
    rig = Rig(bench, "backlight", torch_ma=100)
    rig.driver.backlight.step, rig.driver.flash.step = after
    rig.model.backlight, rig.model.flash = before[0] | 0x80, before[1]
    seen = rig.record()
    rig.driver.refresh()
    assert max(map(sum, seen)) == approx(500)


@pytest.mark.parametrize("leds, backlight, strobe_ma", [(4, 0, 100), (4, 30, 95), (3, 30, 100)])
def test_a_strobe_takes_what_is_left_then_returns_to_the_torch(bench, leds, backlight, strobe_ma):
    rig = Rig(bench, "torch", backlight_leds=leds, max_strobe_ms=500)
    rig.driver.backlight.step = backlight
    rig.light.current_ma = 10
    seen, began = rig.record(), bench.now_ms
    rig.light.strobe(120)
    assert [ma[4] for ma in seen] == approx([strobe_ma, 10])
    assert bench.now_ms - began == approx(120, abs=1)


@pytest.mark.parametrize("ms, current_ma", [(501, None), (0, None), (50, 81), (50, 0.5), ("50", None)])
def test_a_strobe_beyond_its_limits_is_refused(bench, ms, current_ma):
    rig = Rig(bench, "torch", flash_ma=80)
    seen = rig.record()
    with pytest.raises((ValueError, TypeError), match="ms|current_ma"):
        rig.light.strobe(ms, current_ma)
    assert not seen


def test_a_strobe_over_the_budget_is_refused(bench):
    duo = Rig(bench, "torch").driver
    duo.backlight.on()
    with pytest.raises(ValueError, match="to 95"):
        duo.flash.strobe(50, 96)


def test_a_strobe_ends_on_ctrl_c_in_its_sleep(bench):
    rig = Rig(bench, "torch")
    bench.clock.at(bench.clock.now_ns + 10_000_000, ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        rig.light.strobe(400)
    assert rig.model.standby


@pytest.mark.parametrize("blocking", ["wait", "ramp", "standby"])
def test_a_strobe_ends_on_time_though_a_callback_blocks_in_a_driver(bench, blocking):
    flash = Rig(bench, "torch", max_strobe_ms=30)
    rgb, panel = Rig(bench, "rgb").light, Rig(bench, "panel").light
    action = {
        "wait": lambda _: (rgb.fade(1, 3000), rgb.wait()),
        "ramp": lambda _: (rgb.ramp(20, 80), rgb.on()),
        "standby": lambda _: panel.on(),
    }[blocking]
    button = machine.Timer(-1, mode=machine.Timer.ONE_SHOT, period=5, callback=action)
    flash.light.strobe(30)
    button.deinit()
    assert flash.model.standby and (rgb.is_on or panel.is_on)


def test_a_strobe_ends_through_a_burst_of_bus_faults(bench):
    rig = Rig(bench, "torch")
    rig.light.current_ma = 5
    bench.fail_i2c("nack", after=1, times=15)
    rig.light.strobe(50)
    assert rig.ma == approx(5)


def test_a_strobe_that_cannot_be_ended_says_so(bench):
    rig = Rig(bench, "torch")
    bench.fail_i2c("nack", after=1, times=100)
    with pytest.raises(OSError, match="NCP5608 at 0x39"):
        rig.light.strobe(50)


def test_the_chip_itself_has_no_brightness(bench):
    with pytest.raises(AttributeError):
        Rig(bench, "torch").driver.brightness = 0.5


def test_a_bank_closes_alone_and_the_chip_closes_both(bench):
    rig = Rig(bench, "torch")
    with rig.driver as duo:
        duo.backlight.on()
        duo.flash.deinit()
        duo.refresh()
        assert duo.backlight.is_on and "flash closed" in repr(duo)
    assert rig.model.standby
    with pytest.raises(RuntimeError, match="closed"):
        duo.off()
