"""The fake machine refuses what the ports refuse. Each case was run on an emulated Pico and ESP32-C3."""

import time

import machine
import pytest
from machine import PWM, Pin
from pytest import approx

from onsemi_led_sim import Bench
from onsemi_led_sim.portable.runtime import virtual_time

# What is typed: the error on rp2, and on esp32.
CASES = {
    "PWM(Pin(7), freq=200.0)": (TypeError, TypeError),
    "PWM(Pin(7), freq=200).freq(100.0)": (TypeError, TypeError),
    "PWM(Pin(7), freq=200, duty_u16=1.5)": (TypeError, TypeError),
    "PWM(Pin(7), freq=200).duty_u16(1.5)": (TypeError, TypeError),
    "PWM(Pin(7), freq=0)": (ValueError, ValueError),
    "PWM(Pin(7), freq=200).freq(0)": (ValueError, ValueError),
    "PWM(Pin(7), freq=3)": (ValueError, OSError),
    "PWM(Pin(7), freq=5)": (ValueError, None),
    "PWM(Pin(7), freq=8)": (None, None),
    "PWM(Pin(7), freq=200, duty_u16=70_000)": (None, ValueError),
    "PWM(Pin(7), freq=200).duty_u16(70_000)": (None, ValueError),
    "PWM(Pin(7), freq=200, duty=512)": (TypeError, None),
    "PWM(Pin(7), freq=200, duty=512, duty_u16=9)": (TypeError, ValueError),
    "PWM(Pin(7), freq=200).duty(1024)": (AttributeError, ValueError),
    "PWM(Pin(7), freq=200).duty(0.5)": (AttributeError, TypeError),
    "PWM(Pin(7), freq=200, invert=True)": (None, TypeError),
    "pwm = PWM(Pin(7), freq=200); pwm.deinit(); pwm.freq()": (None, RuntimeError),
    "pwm = PWM(Pin(7), freq=200); pwm.deinit(); pwm.freq(200)": (None, RuntimeError),
    "I2C(0, freq=1e5)": (TypeError, TypeError),
    "SoftI2C(scl=Pin(5), sda=Pin(4), freq=1e5)": (TypeError, TypeError),
    "I2C(0, 100_000)": (None, TypeError),
    "I2C(id=0)": (None, None),
    "I2C(0).writeto(addr=0x38, buf=b'a')": (TypeError, TypeError),
    "I2C(0).writeto(0x38, b'a', stop=True)": (TypeError, TypeError),
    "I2C(0).readfrom(0x38, nbytes=1)": (TypeError, TypeError),
    "Timer(id=-1)": (TypeError, TypeError),
    "Pin(id=7)": (TypeError, TypeError),
    "Pin(7, 'out')": (TypeError, TypeError),
    "Pin(7, Pin.IN, 'up')": (TypeError, TypeError),
    "Pin(7).value(value=1)": (TypeError, TypeError),
    "Pin(7).value = 1": (AttributeError, AttributeError),
    "assert Pin('GP14') is Pin('GPIO14') is Pin(14)": (None, ValueError),
    "Pin('GP23')": (ValueError, ValueError),
    "time.ticks_add(0, 1.0)": (TypeError, TypeError),
}
WITH_KEYWORDS = (
    "sleep(seconds=1) sleep_ms(ms=5) sleep_us(us=5) ticks_add(0,delta=1) ticks_diff(0,start=1) localtime(seconds=0) "
    "mktime(fields=(2024,1,1,0,0,0,0,0))"
).split()


@pytest.mark.parametrize("call", WITH_KEYWORDS)
def test_the_time_module_takes_no_keyword(boot_text, call):
    with pytest.raises(TypeError, match="keyword"):
        boot_text(f"import time\ntime.{call}")


@pytest.mark.parametrize("typed", CASES)
@pytest.mark.parametrize("port, mcu", [(0, "rp2040"), (1, "esp32c3")])
def test_as_on_the_board(typed, port, mcu):
    raised = None
    with Bench(mcu=mcu):
        try:
            exec(typed, vars(machine) | {"time": time})
        except Exception as error:
            raised = type(error)
    assert raised is CASES[typed][port]


@pytest.mark.parametrize("mcu, values", [("esp32", [1, 3, 7, 2, 1, 2, 1]), ("rp2040", [0, 1, 2, 1, 2, 4, 8])])
def test_each_port_has_its_own_pin_constants(mcu, values):
    with Bench(mcu=mcu) as bench:
        names = "IN OUT OPEN_DRAIN PULL_UP PULL_DOWN IRQ_FALLING IRQ_RISING".split()
        assert [getattr(Pin, name) for name in names] == values and hasattr(Pin, "WAKE_LOW") == (mcu == "esp32")
        falls = []
        Pin(14, values[0], values[3]).irq(falls.append, values[5])
        for level in (0, 1):
            bench.set_input(14, level)
        assert len(falls) == 1
        assert Pin(13, 1, value=1).value() == (mcu == "rp2040")


@pytest.mark.parametrize("mcu, year, leap_day", [("rp2040", 1970, 1_709_164_800), ("esp32", 2000, 762_480_000)])
def test_each_port_has_its_own_epoch(mcu, year, leap_day):
    with Bench(mcu=mcu):
        board_time = virtual_time.module()
        assert board_time.localtime()[:3] == (year, 1, 1)
        assert board_time.gmtime(leap_day)[:3] == (2024, 2, 29)
        assert board_time.mktime((2024, 2, 29, 1, 2, 3, 0, 0)) == leap_day + 3723


@pytest.mark.parametrize("mcu, floats", [("esp32", False), ("esp32s3", True), ("esp32c3", True), ("rp2040", False)])
def test_outputs_float_in_a_light_sleep_unless_they_are_held(mcu, floats):
    with Bench(mcu=mcu) as bench:
        Pin(4, Pin.OUT, value=1)
        Pin(5, Pin.OUT, value=1, **({"hold": True} if floats else {}))
        asleep = []
        bench.clock.at(50_000_000, lambda: asleep.extend(bench.circuit.wire(pin).duty for pin in (4, 5)))
        machine.lightsleep(100)
        assert asleep == [not floats, 1] and Pin(4).value() == 1


def test_an_esp32s_pwm_slows_below_80_mhz():
    with Bench(mcu="esp32c3", version=(1, 27)) as bench:
        PWM(Pin(4), freq=200, duty_u16=9000)
        freqs = [(machine.freq(mhz * 1_000_000), bench.circuit.wire(4).freq)[1] for mhz in (80, 40, 20, 160)]
        assert freqs == [200, 100, 50, 200]


def test_an_inverted_esp32_pwm_stops_high_at_a_soft_reset_and_low_at_deinit():
    with Bench(mcu="esp32", version=(1, 26)) as bench:
        first, _ = (PWM(Pin(pin), freq=200, duty_u16=16384, invert=True) for pin in (4, 5))
        assert bench.circuit.wire(4).duty == approx(0.75)
        first.deinit()
        bench.soft_reset()
        assert [bench.circuit.wire(pin).duty for pin in (4, 5)] == [0, 1]
