"""Runs on the unix MicroPython. Each scenario is a function, chosen by the first argument."""

import gc
import sys

import micropython

from onsemi_led_sim import Bench, runtime

runtime.install()

import asyncio  # noqa: E402
import time  # noqa: E402

from onsemi_led import effects  # noqa: E402
from rigs import KINDS, PORTS, Rig  # noqa: E402


def each_rig():
    for mcu, version in PORTS:
        for kind in KINDS:
            with Bench(mcu=mcu, version=version, ticks_ms=(1 << 30) - 300) as bench:
                yield Rig(bench, kind)


def close(a, b):
    return abs(a - b) <= 1e-3 * max(a, b)


def refused(kind, words, call, *arguments):
    try:
        call(*arguments)
    except kind as error:
        assert words in str(error), error
        return error
    raise AssertionError("not refused: %r" % (arguments,))


def light_interface():
    for rig in each_rig():
        light = rig.light
        for brightness in (1e-6, 0.3, 1, 0.7):
            light.brightness = brightness
            assert rig.ma > 0 and close(light.current_ma, rig.ma), (rig.kind, brightness)
        light.current_ma = light.current_ma / 2
        assert close(light.current_ma, rig.ma) and rig.entry["chip"] in repr(light)
        light.toggle()
        assert rig.model.standby and light.brightness == 0
        for bad in (50, float("nan"), -1):
            refused(ValueError, "0 to 1", setattr, light, "brightness", bad)
        for bad in (True, "1", None):
            refused(TypeError, "0 to 1", setattr, light, "brightness", bad)
        light.pulse()
        rig.build()
        refused(RuntimeError, "closed", light.on)
        with rig.light:
            rig.light.on()
        assert rig.model.standby


def each_chips_own():
    with Bench() as bench:
        rgb, duo, lcd, panel = (Rig(bench, kind) for kind in ("rgb", "torch", "ncp5009", "panel"))
        for typed in ("#F80", [255, 136, 0], (255, 136, 0), 0xFF8800):
            rgb.light.color = typed
            assert rgb.light.color == (255, 136, 0) and rgb.model.pwm == [31, 8, 0]
        for bad in ((1.0, 0.5, 0.0), (256, 0, 0), "#12", "rde"):
            refused(Exception, "0-255", setattr, rgb.light, "color", bad)
        refused(ValueError, "75 mA", setattr, rgb.light, "pwm", (31, 31, 31))
        rgb.light.channels[0].off()
        assert rgb.light.color == (0, 255, 0)
        rgb.light.step = 10
        rgb.light.ramp(0, 16)
        rgb.light.wait()
        assert rgb.model.standby
        seen = duo.record()
        duo.light.strobe(40, 80)
        assert [round(ma[4]) for ma in seen] == [80, 0]
        bench.fail_i2c("short")
        assert refused(OSError, "NCP5608 at 0x39", duo.light.on).errno == 5
        lcd.light.step = 7
        lcd.light.photo_ua = lcd.model.photo_ua = 10
        assert close(lcd.light.peak_ma, lcd.model.peak_ma)
        panel.build(vref=panel.model.vref)
        panel.light.duty = 0.5
        panel.model.trip()
        assert panel.light.fault
        panel.light.restart()
        assert not panel.light.fault and close(panel.ma, 50)


def a_callback_never_finds_a_module_half_imported():
    def button(_):
        if "onsemi_led._patterns" in sys.modules:
            rgb.blink()
        else:
            micropython.schedule(button, None)

    with Bench() as bench:
        rgb, lcd = Rig(bench, "rgb").light, Rig(bench, "ncp5008").light
        assert "onsemi_led._patterns" not in sys.modules
        micropython.schedule(button, None)
        lcd.fade(1, 100)
        assert rgb.busy and lcd.busy


def board_files_as_any_editor_saves_them():
    from onsemi_repl._board import _ascii

    text = 'LIGHTS = {"rgb": 1}\r\n'
    utf16 = b"".join(bytes([ord(letter), 0]) for letter in text)
    for data in (
        b"\xef\xbb\xbf# \xc2\xb5\r\n" + text.encode(),
        b'"22 \xb5H"\r\n' + text.encode(),
        b"\xff\xfe#\0\x0a\x4ex\0\n\0" + utf16,
        b"\xfe\xff\0" + utf16[:-1],
    ):
        board = {}
        exec(_ascii(data), board)
        assert board["LIGHTS"] == {"rgb": 1}


def ticks_with_the_heap_locked():
    for rig in each_rig():
        light = rig.light
        starts = [
            lambda light: light.fade(1, 400),
            lambda light: light.fade(0, 400),
            lambda light: light.blink(60, n=3),
            lambda light: light.pulse(200, n=2),
            lambda light: light.play([(1, 50), (0.2, 100)], n=2),
        ]
        if rig.kind == "rgb":
            starts.append(lambda light: light.fade_color("teal", 400))
            starts.append(lambda light: light.cycle(200, n=2))
            starts.append(lambda light: (setattr(light, "step", 20), light.ramp(0, 8)))
        for start in starts:
            start(light)
            events = rig.bench.mcu.events
            micropython.heap_lock()
            time.sleep_ms(500)
            micropython.heap_unlock()
            assert not light.busy and rig.bench.mcu.events > events, rig.kind
            light.wait()  # raises a tick's MemoryError


def the_lock_would_catch_an_allocation():
    with Bench() as bench:
        light = Rig(bench, "rgb").light
        light.pulse()
        light._show = lambda level: [level]
        micropython.heap_lock()
        time.sleep_ms(50)
        micropython.heap_unlock()
        refused(MemoryError, "", light.wait)


def under_asyncio():
    async def main(rig):
        runner = asyncio.create_task(effects.run())
        rig.light.fade(1, 10_000)
        await asyncio.sleep(5)
        assert abs(rig.light.brightness - 0.5) < 0.01
        await rig.light.done()
        runner.cancel()

    with Bench() as bench:
        effects.use_timer(None)
        rig = Rig(bench, "rgb")
        asyncio.run(main(rig))
        assert rig.light.brightness == 1 and 10_000 < bench.now_ms < 10_060


def an_hour():
    def heap():
        for rig in rigs:
            getattr(rig.model, "frames", []).clear()
        gc.collect()
        return gc.mem_alloc()

    with Bench(ticks_ms=(1 << 30) - 1_800_000) as bench:
        rigs = [Rig(bench, kind) for kind in ("rgb", "backlight", "ncp5008", "panel")]
        rgb, backlight, lcd, panel = (rig.light for rig in rigs)
        rgb.cycle(7000)
        backlight.play([(1, 1700), (0.1, 1300)], n=None)
        lcd.blink(730, 270)
        began = bench.now_ms
        panel.pulse(4000)
        bench.advance(84_000)  # a whole number of every period, as is each stretch after it
        before = heap()
        bench.advance(43 * 84_000)
        after = heap()
        bench.advance(began + 44 * 84_000 + 1000 - bench.now_ms)
        effects.poll()
        print("heap", before, after, "panel", panel.brightness)
        assert after <= before
        assert abs(panel.brightness - 0.5) < 0.002  # which is 4 ms


globals()[sys.argv[1]]()
print("passed")
