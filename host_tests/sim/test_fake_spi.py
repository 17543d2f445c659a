"""SPI and SoftSPI, by the ports' source. rp2's rates and refusals were also seen on an emulated Pico."""

import time
from array import array

import machine
import pytest
from machine import SPI, Pin, SoftSPI, Timer
from pytest import approx

from onsemi_led_sim import Bench, Reset

SOFT = "sck=Pin(18), mosi=Pin(19), miso=Pin(16)"
# What is typed: the error on rp2, and on a classic esp32.
CASES = {
    "SPI(0)": (None, ValueError),
    "SPI(2)": (ValueError, None),
    "SPI(id=1)": (None, TypeError),
    f"assert type(SPI(-1, {SOFT})) is SoftSPI": (ValueError, None),
    "SPI('1')": (TypeError, TypeError),
    "SPI(1, 1e6)": (TypeError, TypeError),
    "SPI(1, 1000, 0)": (TypeError, TypeError),
    "SPI(1, 1000, baudrate=1000)": (TypeError, TypeError),
    "SPI(1, polarity=None)": (TypeError, TypeError),
    "SPI(1, cs=Pin(9))": (TypeError, TypeError),
    "SPI(1, sck=Pin(10), mosi=11, miso=None)": (None, None),
    "SPI(1, sck=Pin(26), mosi=Pin(27), miso=Pin(12))": (None, None),
    "SPI(1, sck=None, mosi=None)": (None, None),
    "SPI(1, sck=Pin(18))": (ValueError, None),
    "SPI(1, mosi=Pin(10))": (ValueError, None),
    "SPI(1, miso=Pin(9))": (ValueError, None),
    "SPI(1, miso=-1)": (None, ValueError),
    "SPI(1, miso=34)": (ValueError, None),
    "SPI(1, sck=34)": (ValueError, OSError),
    "SPI(1, firstbit=SPI.LSB)": (NotImplementedError, None),
    "SPI(1).init(firstbit=SPI.LSB)": (NotImplementedError, None),
    "SPI(1, firstbit=0)": (NotImplementedError, None),
    "SPI(1, bits=0)": (None, ValueError),
    "SPI(1).init(1000)": (TypeError, None),
    "SPI(1).init(sck=Pin(10))": (TypeError, None),
    "SPI(1).write(b'')": (None, ValueError),
    "SPI(1, bits=16).write(b'a')": (None, ValueError),
    "SPI(1).write('text')": (None, None),
    "SPI(1).write(5)": (TypeError, TypeError),
    "SPI(1).write([5])": (TypeError, TypeError),
    "SPI(1).write(buf=b'a')": (TypeError, TypeError),
    "SPI(1).read(2, write=1)": (TypeError, TypeError),
    "SPI(1).read(2, b'a')": (TypeError, TypeError),
    "SPI(1).readinto(b'a')": (TypeError, TypeError),
    "SPI(1).write_readinto(b'ab', bytearray(1))": (ValueError, ValueError),
    "spi = SPI(1); spi.deinit(); spi.write(b'a')": (None, OSError),
    "spi = SPI(1); spi.deinit(); spi.init(); spi.write(b'a')": (None, None),
    "SoftSPI(sck=Pin(18), mosi=Pin(19))": (ValueError, ValueError),
    "SoftSPI(sck=Pin(18), mosi=Pin(19), miso=None)": (ValueError, ValueError),
    f"SoftSPI(bits=9, {SOFT})": (ValueError, ValueError),
    f"SoftSPI(1000, 1, {SOFT})": (TypeError, TypeError),
    f"SoftSPI(firstbit=SoftSPI.LSB, {SOFT}).init(1000, 1, 1, miso=4)": (None, None),
    f"SoftSPI({SOFT}).init(bits=8)": (TypeError, TypeError),
    f"spi = SoftSPI({SOFT}); spi.deinit(); spi.write(b'')": (None, None),
}


@pytest.mark.parametrize("typed", CASES)
@pytest.mark.parametrize("port, mcu", [(0, "rp2040"), (1, "esp32")])
def test_arguments_are_checked_as_on_the_port(typed, port, mcu):
    with Bench(mcu=mcu):
        try:
            exec(typed, dict(vars(machine)))
            raised = None
        except Exception as error:
            raised = type(error)
    assert raised is CASES[typed][port]


@pytest.mark.parametrize(
    "mcu, typed, baudrate",
    [
        ("rp2040", "SPI(0)", 1_000_000),
        ("rp2040", "SPI(0, 400)", 732),
        ("rp2040", "SPI(0, 10_000)", 10_000),
        ("rp2040", "SPI(0, 5_000_000)", 4_800_000),
        ("rp2040", "SPI(0, 20_000_000)", 12_000_000),
        ("rp2040", "SPI(0, 62_500_000)", 24_000_000),
        ("rp2040", f"SoftSPI(10_000_000, {SOFT})", 500_000),
        ("rp2040", f"SoftSPI(200_000, {SOFT})", 166_666),
        ("esp32", "SPI(1)", 500_000),
        ("esp32", "SPI(2, 30_000_000)", 26_666_666),
        ("esp32", "SPI(2, 60_000_000)", 40_000_000),
        ("esp32", "SPI(2, 100_000_000)", 80_000_000),
        ("esp32", f"SoftSPI(10_000_000, {SOFT})", 800_000),
    ],
)
def test_a_transfer_takes_its_bits_time_at_the_rate_that_the_port_reaches(mcu, typed, baudrate):
    with Bench(mcu=mcu) as bench:
        spi, before = eval(typed), bench.now_ms
        spi.write(array("H", [0] * 500))
        assert bench.now_ms - before == approx(8000 / baudrate * 1000, rel=1e-4)
        assert f"baudrate={baudrate}," in repr(spi)


def test_reads_give_zeros_and_take_time(bench):
    spi, first, second, before = SPI(0), bytearray(b"abc"), array("H", [7, 7]), bench.now_ms
    spi.readinto(memoryview(first)[1:], 0xFF)
    spi.write_readinto(b"1234", second)
    assert (spi.read(4, 0xFF), first, list(second)) == (bytes(4), b"a\0\0", [0, 0])
    assert bench.now_ms - before == approx(10 * 8 / 1000)


def test_an_rp2s_bus_keeps_its_pins_until_a_hard_reset(bench):
    spi = SPI(0, 8_000_000, polarity=1, sck=Pin(6), miso=None)
    assert (
        SPI(0) is spi
        and repr(spi) == "SPI(0, baudrate=8000000, polarity=1, phase=0, bits=8, sck=6, mosi=19, miso=None)"
    )
    assert Pin(6).value() == 1
    assert repr(SPI(0, phase=1)) == "SPI(0, baudrate=1000000, polarity=0, phase=1, bits=8, sck=6, mosi=19, miso=None)"
    with pytest.raises(Reset):
        machine.reset()
    assert repr(SPI()).endswith("sck=18, mosi=19, miso=16)")


def test_an_esp32s_bus_goes_back_to_its_own_pins_and_a_c3_has_one():
    with Bench(mcu="esp32c3"):
        spi = SPI(1, sck=Pin(4), miso=None)
        spi.init(2_000_000)
        assert (
            repr(spi) == "SPI(id=1, baudrate=2000000, polarity=0, phase=0, bits=8, firstbit=0, sck=4, mosi=7, miso=-1)"
        )
        assert repr(SPI(1)).endswith("sck=6, mosi=7, miso=2)")
        with pytest.raises(ValueError, match="doesn't exist"):
            SPI(2)


def test_a_soft_callback_waits_for_the_transfers_end_and_a_hard_one_does_not():
    with Bench(version=(1, 26)):
        spi, seen = SoftSPI(sck=2, mosi=3, miso=4), {}
        timers = [
            Timer(
                mode=Timer.ONE_SHOT,
                period=10,
                hard=hard,
                callback=lambda _, hard=hard: seen.update({hard: time.ticks_ms()}),
            )
            for hard in (False, True)
        ]
        spi.write(bytes(6250))
        assert seen == {True: 11, False: 101} and timers


def test_a_fade_beside_a_loop_that_redraws_moves_once_a_frame(led_bench, boot_text):
    main = boot_text(
        """
        from machine import SPI
        spi, frame, frames = SPI(0, 12_000_000), bytearray(150_000), 0
        duo.backlight.fade(1, 1000)
        while True:
            spi.write(frame)
            frames += 1
        """,
        for_ms=1250,
    )
    assert led_bench.now_ms == approx(1251) and main.frames == 12  # of 100 ms, and paused within the next
    times = [ms for ms, _ in led_bench["duo"].history if ms > 50]
    assert [round((after - before) / 100, 1) for before, after in zip(times, times[1:], strict=False)] == [1] * 9
    assert led_bench["duo"].ma[0] == approx(30)


def test_a_bus_that_takes_a_chips_pin_says_so(led_bench):
    notes = []
    led_bench.circuit.note = notes.append
    SPI(1, miso=None)
    assert not notes
    SPI(1, miso=8)
    assert "pin 8 as its miso, and that is panel's pwm" in notes[0]


def test_a_users_own_stand_in_wins(led_bench, boot_text):
    led_bench.add_module("machine.SPI", list)
    assert boot_text("from machine import SPI, SoftSPI\nbus = SPI()").bus == []
