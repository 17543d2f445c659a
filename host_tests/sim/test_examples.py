"""The programs in examples/, unchanged, as tests. Each LED of the Pico's NCP5623B takes 30 mA at most."""

from pathlib import Path

from pytest import approx

EXAMPLES = Path(__file__).parents[2] / "examples"


def press(bench):
    for level in (0, 1):
        bench.set_input(14, level)
        bench.advance(100)


def lit_leds(bench):
    return "".join(letter for letter, ma in zip("rgb", bench["rgb"].ma, strict=True) if ma)


def test_the_lamp(led_bench):
    led_bench.set_voltage(26, 3.3)
    led_bench.boot(EXAMPLES / "lamp.py", for_ms=500)
    assert led_bench["rgb"].standby

    press(led_bench)
    led_bench.advance(300)
    red, green, blue = led_bench["rgb"].ma
    assert red == approx(30) and red > green > blue > 0

    led_bench.set_voltage(26, 1.65)
    led_bench.advance(100)
    assert led_bench["rgb"].ma[0] == approx(0.184 * 30, rel=0.15)  # half the lightness is 18.4 % of the light

    press(led_bench)
    led_bench.advance(300)
    assert led_bench["rgb"].standby


def test_the_battery_sensor(led_bench):
    led_bench.set_voltage(26, 3.9 / 2)
    led_bench.boot(EXAMPLES / "battery.py", for_ms=150)
    assert lit_leds(led_bench) == "g"

    led_bench.advance(30_000)
    assert led_bench["rgb"].standby

    led_bench.set_voltage(26, 3.3 / 2)
    led_bench.advance(30_200)
    assert lit_leds(led_bench) == "r"
    assert (led_bench.files / "battery.log").read_text() == "3.90\n3.30\n"


def test_the_status_light(led_bench, capsys):
    sensor = led_bench.add_device("sensor", 0x48, {0: b"\x19\x80"})
    led_bench.boot(EXAMPLES / "status.py", for_ms=200)
    assert lit_leds(led_bench) == "g"

    led_bench.set_input(14, 0)
    led_bench.advance(50)
    assert lit_leds(led_bench) == "rgb" and capsys.readouterr().out == "temperature: 25.5\n"
    led_bench.advance(200)
    assert lit_leds(led_bench) == "g"

    sensor.registers[0] = b"\x23\x00"  # 35 degrees
    led_bench.advance(500)
    assert lit_leds(led_bench) == "r"

    sensor.connected = False
    led_bench.advance(800)
    assert lit_leds(led_bench) == "b"


def test_the_display(led_bench):
    lcd = led_bench["lcd"]
    main = led_bench.boot(EXAMPLES / "display.py", for_ms=1000)
    bar = sum(main.screen.pixel(x, 47) for x in range(84))
    assert lcd.step == 7 and bar == approx(84 / 2, abs=3)

    led_bench.advance(1200)
    assert 0 < lcd.step < 7
    led_bench.advance(500)
    assert lcd.standby
    picture = bytes(main.screen.buffer[:252])  # the upper half, without the bar

    press(led_bench)
    assert lcd.step == 7 and main.count == 1 and main.screen.buffer[:252] != picture

    led_bench.advance(2100)
    assert 0 < lcd.step < 7
    press(led_bench)  # in mid-fade
    led_bench.advance(1000)
    assert lcd.step == 7 and main.count == 2
