"""Stock MicroPython and our firmware on the emulated RP2040, judged by what is on its pins."""

from emulator import Pico
from pytest import approx

CS, CLK, PWM, STBY, LOCAL_CS = 2, 3, 8, 9, 6


def times(pico, pin, level):
    return [ns for ns, to in list(pico.edges[pin]) if to == level]


def waveform(pico, pin):
    """The frequency and the high share of the last whole period."""
    first, second = times(pico, pin, 1)[-2:]
    fall = next(ns for ns in times(pico, pin, 0) if ns > first)
    return 1e9 / (second - first), (fall - first) / (second - first)


def test_each_chip_from_the_repl(pico):
    for step in (7, 1, 0):
        pico.type(f"lcd.step = {step}")
        fell, rose = times(pico, CS, 0)[-1], times(pico, CS, 1)[-1]
        assert sum(fell < ns < rose for ns in times(pico, CLK, 1)) == step == pico.bench["lcd"].step
        assert rose - fell >= 250

    for duty in (0.03, 0.95):
        pico.type(f"import time; panel.duty = {duty}; time.sleep_ms(20)")
        freq, high = waveform(pico, PWM)
        assert (freq, high) == approx((200, duty), rel=0.01) and 0.03 <= high <= 0.95
    pico.type("panel.off(); panel.on()")
    assert 50e6 <= times(pico, STBY, 0)[-1] - times(pico, STBY, 1)[-1] < 60e6

    assert pico.type("rgb.color = '#f80'; rgb") == "<NCP5623B brightness 1, #ff8800, 30.00 mA>\n"
    assert pico.bench["rgb"].ma == approx((30, 30 * 8 / 31, 0))
    assert "ValueError: step 30 with pwm" in pico.type("rgb.pwm = (31, 31, 31)")

    pico.type("duo.backlight.current_ma = 30; duo.flash.strobe(20)")
    assert pico.bench["duo"].frames[-3:] == [b"\x01\x9e", bytes([2, 95]), b"\x02\x00"]


def test_limits_at_the_edge_hold_in_single_precision(pico):
    printed = pico.run("""
from onsemi_led import NCP5008
rgb.color = "red"
for ma in (30, 10, 30 / 930, 7.5):
    rgb.current_ma = ma
    print(rgb.step, rgb.pwm[0])
for ma in (1, 7, 29, 30):
    duo.backlight.current_ma = ma
    print(duo.backlight.step)
for ua in (2.5, 65):
    NCP5008(2, 3, r_ref=1.24e6 / ua)
""")
    assert printed.split() == "30 31 28 31 1 1 27 31 1 7 29 30".split()


def test_an_effect_runs_on_the_real_timer_while_the_repl_is_free(pico):
    frames = pico.bench["rgb"].frames
    frames.clear()
    assert pico.type("import time; rgb.color = 'red'; rgb.off(); rgb.fade(1, 400); rgb.busy") == "True\n"
    assert pico.type("time.sleep_ms(450); rgb.busy") == "False\n"
    assert pico.bench["rgb"].ma == approx((30, 0, 0))
    steps = [frame[0] & 31 for frame in frames[6:] if frame[0] >> 5 == 1]
    assert steps == sorted(steps) and len(set(steps)) >= 8


def test_a_three_day_fade_allocates_nothing_where_small_ints_have_31_bits(pico):
    printed = pico.run("""
import micropython, time
from onsemi_led import effects
from onsemi_led.lights.light import outputs_of
effects.use_timer(None)
lights = [rgb, duo.backlight, lcd, panel]
for light in lights:
    light.fade(1, 259_200_000)
    outputs_of(light)[0].effect.position += 250_000_000
time.sleep_ms(60)
micropython.heap_lock()
effects.poll()
micropython.heap_unlock()
print([(light.busy, round(100 * light.brightness)) for light in lights])
""")
    assert printed == str([(True, 96)] * 4) + "\n"


def test_a_soft_reset_while_lit_leaves_every_led_dark(pico):
    pico.type("rgb.cycle(); duo.backlight.on(); duo.flash.on(); lcd.on(); panel.on()")
    assert all(pico.bench[name].lit for name in ("rgb", "duo", "lcd", "panel"))
    assert pico.soft_reset() == "onsemi_led: type commands() to see what this board's lights can do.\n"
    assert all(pico.bench[name].standby for name in ("rgb", "duo", "lcd", "panel"))
    assert (pico.edges[PWM][-1][1], pico.edges[STBY][-1][1]) == (0, 1)


def test_local_mode_by_pwm_through_a_soft_reset_and_by_a_dac(stock_uf2, tmp_path):
    with Pico.with_firmware("pico_local", stock_uf2, tmp_path) as pico:
        pico.type("import time; keys.nudge(1e-6); time.sleep_ms(20)")
        freq, high = waveform(pico, LOCAL_CS)
        assert freq == approx(200, rel=0.01) and 100e-6 <= (1 - high) / freq < 102e-6
        pico.type("keys.brightness = 1; lcd.on(); time.sleep_ms(20)")
        assert pico.edges[LOCAL_CS][-1][1] == 0
        pico.soft_reset()
        assert pico.edges[LOCAL_CS][-1][1] == 1 and pico.bench["lcd"].standby

        printed = pico.run("""
from onsemi_led import NCP5008Dac

values = []
keys = NCP5008Dac(6, values.append, v_bat=3.6, v_load=7.1)
keys.fade(1, 300)
keys.wait()
keys.as_pin().duty_u16(32768)
print(*values)
""")
        *fade, half = [int(value) * 3.3 / 65535 for value in printed.split()]
        assert len(fade) > 10 and fade == sorted(fade, reverse=True) and fade[0] < 1.24 - 0.075
        assert (fade[-1], half) == approx((0, 0.62), abs=0.001) and pico.bench["keys"].duty == 1
        pico.run("keys.off()")
        assert pico.bench["keys"].standby


def test_the_bare_drivers_in_a_hard_interrupt(pico):
    printed = pico.run("""
from machine import Pin
from onsemi_led import BareNCP5008, BareNCP5608, BareNCP5623, BareNCS29001
drivers = BareNCP5008(2, 3), BareNCP5608(i2c), BareNCP5623(i2c), BareNCS29001(8, 9)
done = [False]

def handler(_):
    drivers[0].write(5)
    drivers[1].write(20, 3)
    drivers[2].write(21, 31, 12, 0)
    drivers[3].write(32768)
    done[0] = True

Pin(14, Pin.IN).irq(handler, Pin.IRQ_RISING, hard=True)
""")
    pico.set_input(14, 0)
    pico.set_input(14, 1)
    assert printed + pico.run("print(done[0])") == "True\n"
    lcd, duo, rgb, panel = (pico.bench[name] for name in ("lcd", "duo", "rgb", "panel"))
    assert (lcd.step, duo.ma[0], duo.flash, rgb.step, rgb.pwm) == (5, approx(20), 3, 21, [31, 12, 0])
    assert panel.duty == approx(0.5, abs=0.001)
    pico.run("for driver in drivers: driver.off()")
    assert all(model.standby for model in (lcd, duo, rgb, panel))
