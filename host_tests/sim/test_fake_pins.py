"""Pin, PWM and ADC have their ports' ways."""

import errno

import pytest
from machine import ADC, PWM, Pin
from pytest import approx

from onsemi_led_sim import Bench


def test_rp2_soft_reset_freezes_some_pwm_and_leaves_the_rest_running(bench):
    for pin in (0, 8, 18):
        PWM(Pin(pin), freq=200, duty_u16=60_000)
    bench.soft_reset()
    assert [(bench.circuit.wire(pin).duty, bench.circuit.wire(pin).freq) for pin in (0, 18)] == [(1, 0), (1, 0)]
    assert bench.circuit.wire(8).freq == 200
    Pin(8).value(0)
    assert bench.circuit.wire(8).freq == 200
    Pin(8, Pin.OUT, value=0)
    assert bench.circuit.wire(8).duty == 0


def test_rp2_slices_share_a_frequency_and_stop_together(bench):
    first, _, _ = (PWM(Pin(pin), freq=freq, duty_u16=9000) for pin, freq in ((0, 100), (1, 300), (2, 700)))
    assert bench.circuit.wire(0).freq == 300
    first.deinit()
    assert (bench.circuit.wire(1).freq, bench.circuit.wire(2).freq) == (0, 700)


@pytest.mark.parametrize("version, duties", [((1, 25), [0.5, 0.25, 65535 / 65536, 0]), ((1, 26), [0.25, 1, 0])])
def test_esp32_pwm_glitch_sliver_and_soft_reset(version, duties):
    with Bench(mcu="esp32", version=version) as bench:
        wire, seen = bench.circuit.wire(4), []
        wire.listeners.append(lambda: seen.append(wire.duty))
        PWM(Pin(4), freq=200, duty_u16=16384).duty_u16(65535)
        bench.soft_reset()
        assert seen == duties
        PWM(Pin(4))
        assert (wire.freq, wire.duty) == (5000, 0.5)


@pytest.mark.parametrize("version, full", [((1, 25), 1023 / 1024), ((1, 26), 1)])
def test_esp32_pwm_has_a_duty_of_10_bits(version, full):
    with Bench(mcu="esp32", version=version) as bench:
        pwm, wire = PWM(Pin(4), freq=200, duty=256), bench.circuit.wire(4)
        assert (wire.duty, pwm.duty()) == (0.25, 256)
        pwm.duty(1023)
        assert (wire.duty, pwm.duty()) == (full, 1023)


def test_esp32_pwm_runs_out():
    with Bench(mcu="esp32c3"), pytest.raises(ValueError, match="out of PWM"):
        for pin in range(5):
            PWM(Pin(pin), freq=100 + pin)


@pytest.mark.parametrize("mcu, duty", [("esp32s2", 1960), ("esp32s3", 1960), ("esp32c6", 1967)])
def test_pwm_has_13_bits_on_an_s2_or_s3_and_16_on_a_c6(mcu, duty):
    with Bench(mcu=mcu, version=(1, 27)):
        assert PWM(Pin(4), freq=200, duty_u16=1967).duty_u16() == duty


def test_high_and_low_are_rp2s():
    with Bench():
        pin = Pin(2, Pin.OUT)
        assert [(move(), pin.value())[1] for move in (pin.high, pin.low)] == [1, 0]
    with Bench(mcu="esp32"):
        assert not hasattr(Pin(2, Pin.OUT), "high")


def test_a_button_that_is_held_already_beats_the_pull_up(bench):
    bench.set_input(14, 0)
    assert Pin(14, Pin.IN, Pin.PULL_UP).value() == 0


def test_an_adc_reads_zero_then_a_voltage_then_a_function(bench):
    adc = ADC(Pin(27))
    readings = [adc.read_u16()]
    for volts in (0.825, 5, -1, lambda: 3.3 if bench.now_ms > 10 else 0):
        bench.set_voltage(27, volts)
        readings.append(adc.read_u16())
    bench.advance(10)
    assert [*readings, ADC(1).read_u16()] == [0, approx(65535 / 4, abs=16), 65535, 0, 0, 65535]


@pytest.mark.parametrize("version, at_first", [((1, 25), 4095), ((1, 26), round(4095 * 1.65 / 2.45))])
def test_an_esp32s_adc_is_attenuated_at_first_only_from_1_26(version, at_first):
    with Bench(mcu="esp32", version=version) as bench:
        bench.set_voltage(34, 1.65)
        assert ADC(34).read() == at_first
        assert ADC(34, atten=ADC.ATTN_11DB).read_uv() == 1_650_000


@pytest.mark.parametrize("interface", [0, 1], ids=["station", "access point"])
@pytest.mark.parametrize("version", [(1, 25), (1, 26), (1, 28), (1, 29)])
def test_a_classic_esp32_cannot_read_adc2_while_wifi_is_on(version, interface):
    with Bench(mcu="esp32", version=version) as bench:
        import network

        for pin in (26, 34):
            bench.set_voltage(pin, 1.65)
        adc2, adc1 = (ADC(pin, atten=ADC.ATTN_11DB) for pin in (26, 34))
        network.WLAN(interface).active(True)
        for read in (adc2.read, adc2.read_u16, adc2.read_uv):
            if version in ((1, 26), (1, 28)):  # their adc.c ignores the error
                assert read() == 0
            else:
                with pytest.raises(OSError, match="Wi-Fi") as raised:
                    read()
                assert raised.value.errno == errno.ETIMEDOUT
        assert adc1.read_uv() == 1_650_000
        network.WLAN(interface).active(False)
        assert adc2.read_uv() == 1_650_000


@pytest.mark.parametrize("board, is_refused", [("esp32", True), ("pico", False)])
def test_a_programs_wifi_takes_pin_26_only_on_the_esp32(cli, board, is_refused):
    result = cli(
        "sim", "--board", board, "-c", "import machine, network; network.WLAN().active(1); machine.ADC(26).read_u16()"
    )
    assert (result.returncode, "ESP_ERR_TIMEOUT" in result.stdout + result.stderr) == (is_refused, is_refused)


@pytest.mark.parametrize("mcu, pin, highest, uv", [("esp32s2", 10, 8191, 2_500_000), ("esp32c6", 6, 4095, 3_300_000)])
def test_an_adcs_full_scale(mcu, pin, highest, uv):
    with Bench(mcu=mcu) as bench:
        bench.set_voltage(pin, 3.3)
        adc = ADC(pin, atten=ADC.ATTN_11DB)
        assert (adc.read(), adc.read_u16(), adc.read_uv()) == (highest, 65535, uv)


@pytest.mark.parametrize(
    "mcu, pin",
    [("rp2040", 22), ("rp2350", 30), ("esp32", 5), ("esp32s2", 0), ("esp32s3", 21), ("esp32c3", 6), ("esp32c6", 7)],
)
def test_a_pin_with_no_adc(mcu, pin):
    with Bench(mcu=mcu), pytest.raises(ValueError):
        ADC(Pin(pin))
