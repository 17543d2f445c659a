"""Runs on the unix MicroPython. Each scenario is a function, chosen by the first argument."""

import gc
import json
import sys

import micropython

from onsemi_led_sim import Bench
from onsemi_led_sim.portable import runtime

runtime.install()

import asyncio  # noqa: E402
import time  # noqa: E402

import onsemi_led.playback.jobs as jobs  # noqa: E402
from onsemi_led import effects, resume, suspend  # noqa: E402
from onsemi_led.lights.light import outputs_of  # noqa: E402
from rigs import BARE, COLOR_KINDS, KINDS, PORTS, Bare, Rig, bus  # noqa: E402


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
        for brightness in (0.0005, 0.3, 1, 0.7):
            light.brightness = brightness
            assert rig.ma > 0 and close(light.current_ma, rig.ma), (rig.kind, brightness)
        light.current_ma = light.current_ma / 2
        assert close(light.current_ma, rig.ma) and rig.class_name in repr(light)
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
        for typed in (b"ff8800", bytearray(b"\xff\x88\0"), "rgb(255, 136, 0)", (255.0, 136.0, 0.0)):
            rgb.light.color = typed
            assert rgb.light.color == (255, 136, 0)
        rgb.light.set(**json.loads(json.dumps(rgb.light.state)))
        assert rgb.model.pwm == [31, 8, 0]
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


def ticks_and_going_dark_never_import():
    import builtins

    imported = []
    real_import = builtins.__import__

    def spy(name, namespace=None, scope=None, names=None, level=0):
        if level:  # as all of the package's own are
            imported.append(name)
            raise ImportError(name)
        return real_import(name, namespace, scope, names)

    for rig in each_rig():
        light = rig.light
        light.cycle() if rig.kind == "rgb" else light.pulse()
        builtins.__import__ = spy
        rig.bench.fail_i2c("nack", times=2)
        time.sleep_ms(300)
        light.fade(0, 100)
        rig.bench.fail_i2c("nack", times=2)
        light.off()
        light.brightness = light.current_ma = 0
        light.set(on=False)
        if rig.kind == "rgb":
            light.color = "black"
        suspend()
        rig.driver.deinit()
        assert not imported, imported
        builtins.__import__ = real_import
    builtins.__import__ = spy
    with Bench():
        refused(ImportError, "", setattr, light, "brightness", 2)  # so the spy does see an import


def a_tick_with_no_stack_left():
    def overflow():
        overflow()

    with Bench() as bench:
        rig = Rig(bench, "rgb")
        write, cut_short = bus(), []

        class NeedsStack:
            def writeto(self, address, frame):
                if starved:
                    cut_short.append(frame[0])
                    overflow()
                return write.writeto(address, frame)

        starved = False
        rig.light.deinit()
        rig.build(i2c=NeedsStack())
        rig.light.on()
        rig.light.fade(0, 600)
        starved = True
        time.sleep_ms(3000)
        starved = False
        assert len(cut_short) > 50 and rig.model.lit
        rig.light.wait()
        assert rig.model.standby


def with_calls_to_spare(count, call):
    """Make the call so deep in the stack that only about `count` more fit."""

    def descend():
        try:
            spare = descend()
        except RuntimeError:
            return 0
        if spare == count:
            try:
                call()
            except RuntimeError as error:
                errors.append(str(error))
        return spare + 1

    errors = []
    descend()
    return errors


def no_import_starts_on_a_short_stack():
    import onsemi_led

    with Bench(mcu="esp32") as bench:
        rgb = Rig(bench, "rgb").light
        for call in (lambda: onsemi_led.NCS29001, lambda: rgb.channels, lambda: repr(rgb)):
            before = len(sys.modules)
            (error,) = with_calls_to_spare(10, call)
            assert "_thread.stack_size" in error and len(sys.modules) == before
            call()
            assert len(sys.modules) > before


def ticks_on_a_short_stack():
    for mcu, version in PORTS:
        with Bench(mcu=mcu, version=version) as bench:
            rig = Rig(bench, "ncp5008")
            rig.light.blink(30)
            for spare in range(3, 12):
                for _ in range(10):
                    bench.clock.spend(30_000_000)
                    assert not with_calls_to_spare(spare, lambda: jobs._tick(None))
            edges = rig.edges()
            time.sleep_ms(700)
            assert len(edges) > 4
            rig.light.off()


def bare_faults_in_a_hard_interrupt():
    class Nack:
        def writeto(self, address, frame):
            raise OSError(19)

    class Short:
        def writeto(self, address, frame):
            return 0

    def fault_of(call, driver):
        micropython.heap_lock()
        try:
            call(driver)
        except OSError as error:
            return error.errno
        finally:
            micropython.heap_unlock()

    from onsemi_led import BareNCP5608, BareNCP5623

    with Bench():
        for kind, errno in ((Nack, 19), (Short, 5)):
            assert fault_of(lambda driver: driver.write(1, 2), BareNCP5608(kind())) == errno
            assert fault_of(lambda driver: driver.off(), BareNCP5608(kind())) == errno
            assert fault_of(lambda driver: driver.write(1, 2, 3, 4), BareNCP5623(kind())) == errno
            assert fault_of(lambda driver: driver.off(), BareNCP5623(kind())) == errno


def misspelt_attributes():
    with Bench() as bench:
        rgb, lcd = Rig(bench, "rgb").light, Rig(bench, "ncp5008").light
        refused(AttributeError, "did you mean color", setattr, rgb, "colour", "red")
        refused(AttributeError, "call on()", setattr, rgb, "on", True)
        refused(TypeError, "no color", setattr, lcd, "color", "red")
        rgb.room = "hall"
        assert rgb.room == "hall"


def import_star():
    names = {}
    exec("from onsemi_led import *", names)
    wanted = "BareNCP5008 BareNCP5608 BareNCP5623 BareNCS29001 "
    wanted += "Light NCP5008 NCP5008Dac NCP5008Local NCP5009 NCP5608 NCP5623B NCP5623C NCS29001 "
    wanted += "effects hsv kelvin preload resume suspend"
    assert sorted(name for name in names if name[0] != "_") == wanted.split(), names


def failed_ticks(rig, ms):
    """Sleep with the heap locked, and count the times that a tick had to try again."""
    output, failures = outputs_of(rig.light)[0], 0
    micropython.heap_lock()
    for _ in range(ms // 10):
        time.sleep_ms(10)
        failures += output.player.failures
    micropython.heap_unlock()
    return failures


def ticks_with_the_heap_locked():
    for rig in each_rig():
        light = rig.light
        starts = [
            lambda light: light.fade(1, 400),
            lambda light: light.fade(0, 400),
            lambda light: light.blink(60, n=3),
            lambda light: light.pulse(200, n=2),
            lambda light: light.play([(1, 50), (0.2, 100)], n=2),
            lambda light: light.set(on=False, ms=300),
            lambda light: (light.pulse(200, n=1), light.notify([(1, 0), (0, 100)], n=2)),
            lambda light: (setattr(light, "dimmer", 0.5), light.pulse(200, n=2), suspend(), resume()),
        ]
        if rig.kind in COLOR_KINDS:
            starts.append(lambda light: light.fade_color("teal", 400))
            starts.append(lambda light: light.cycle(200, n=2))
            starts.append(lambda light: light.play([(1, 100, "red"), (0.3, 100, "blue"), (1, 100, "black")]))
        if rig.kind == "rgb":
            starts.append(lambda light: (light.channels[0].fade(1, 200), light.notify([(1, 100, "red")])))
            starts.append(lambda light: (setattr(light, "step", 20), light.ramp(0, 8)))
        for index, start in enumerate(starts):
            start(light)
            events = rig.bench.mcu.events
            assert not failed_ticks(rig, 500), (rig.kind, index)
            assert not light.busy and rig.bench.mcu.events > events, (rig.kind, index)
        rig.bench.check()


def a_flashs_time_out_with_the_heap_locked():
    with Bench() as bench:
        rig = Rig(bench, "torch", max_strobe_ms=50)
        with rig.light.firing():
            micropython.heap_lock()
            time.sleep_ms(100)
            micropython.heap_unlock()
            assert rig.model.standby and len(rig.model.frames) > 2


def bare_drivers_with_the_heap_locked():
    for mcu, version in PORTS:
        for chip in BARE:
            with Bench(mcu=mcu, version=version) as bench:
                bare = Bare(bench, chip)
                driver, seen = bare.driver, bare.record()
                call = eval("lambda driver: driver.write%r" % (bare.high,))  # a call with * would allocate
                micropython.heap_lock()
                for _ in range(2):
                    call(driver)
                    driver.off()
                micropython.heap_unlock()
                assert bare.model.standby and any(map(any, seen)), chip


def off_with_the_heap_locked():
    def check(rig, start, light):
        exec(start, {"light": rig.light, "driver": rig.driver, "sleep": time.sleep_ms})
        before = rig.model.ma
        micropython.heap_lock()
        light.off()
        micropython.heap_unlock()
        return before

    starts = [
        "pass",
        "light.on()",
        "light.on(); light.current_ma /= 2",
        "light.pulse(); sleep(70)",
        "light.notify([(1, 0), (1, 99)])",
    ]
    on_a_color_light = [
        "driver.channels[0].on(); driver.channels[1].current_ma = 3",
        "driver.channels[1].pulse(); sleep(70); driver.notify([(1, 0, 'red'), (1, 99)])",
        "driver.cycle(); sleep(70); driver.channels[0].notify([(1, 0), (1, 99)])",
        "driver.step = 20; driver.channels; driver.ramp(3, 240)",
    ]
    for kind in KINDS:
        for start in starts + on_a_color_light * (kind == "rgb") + ["light.firing().__enter__()"] * (kind == "torch"):
            with Bench() as bench:
                rig = Rig(bench, kind)
                check(rig, start, rig.light)
                assert not rig.model.lit and not rig.light.is_on, (kind, start)
    with Bench() as bench:  # the other two LEDs stay as they are
        rig = Rig(bench, "channel")
        red, _, blue = check(rig, "driver.color = (255, 200, 150)", rig.light)
        assert rig.model.ma == (red, 0, blue)


def limits_with_the_heap_nearly_full():
    """The heap runs out at one point after another. The LEDs and the limit that reads back must always agree."""
    for kind, start in (("rgb", "current_ma = 5"), ("rgb", "on()"), ("channel", "on()"), ("backlight", "on()")):
        outcomes = set()
        for spare in [int(60 * 1.2**n) for n in range(32)]:
            with Bench() as bench:
                rig = Rig(bench, kind, max_ma=20)
                rig.light.current_ma = 19
                rig.driver.configure(max_ma=5)  # which also loads the code
                if start == "on()":
                    rig.light.brightness = 1
                with_spare_heap(spare, rig, lambda: rig.driver.configure(max_ma=20))  # noqa: B023
                rig.light.refresh()
                rig.light.on()
                outcomes.add(rig.driver.max_ma)
                assert rig.driver.max_ma * 0.9 < rig.ma <= rig.driver.max_ma * 1.0001, (kind, spare, rig.ma)
                rig.light.brightness = 1
                assert rig.driver.max_ma * 0.9 < rig.ma <= rig.driver.max_ma * 1.0001, (kind, spare, rig.ma)
        assert outcomes == {5, 20}, (kind, outcomes)


def a_lights_first_new_limit_takes_no_memory_once_it_is_worked_out():
    from onsemi_led.lights import limits

    adopt = limits._adopt

    def adopt_with_the_heap_locked(refits):
        micropython.heap_lock()
        adopt(refits)
        micropython.heap_unlock()

    limits._adopt = adopt_with_the_heap_locked
    for rig in each_rig():
        rig.light.on()
        ma = rig.ma * 0.6
        rig.driver.configure(**{"torch_ma" if rig.kind == "torch" else "max_ma": ma})
        rig.bench.advance(30)
        assert 0 < rig.ma <= ma * 1.01, rig.kind


def with_spare_heap(spare, rig, call):
    """Make the call with only about that many bytes to allocate. The bus takes its frames unseen meanwhile."""
    driver = outputs_of(rig.light)[0].chip.driver
    real_bus, driver.i2c = driver.i2c, type("Deaf", (), {"writeto": lambda *_: None})()
    room, ballast, size = [bytearray(spare)], [None] * 4000, 1 << 20
    for index in range(len(ballast)):
        while size and ballast[index] is None:
            try:
                ballast[index] = bytes(size)
            except MemoryError:
                size //= 2
    room[0] = None
    try:
        call()
    except MemoryError:
        pass
    for index in range(len(ballast)):
        ballast[index] = None
    driver.i2c = real_bus


def the_lock_would_catch_an_allocation():
    with Bench() as bench:
        rig = Rig(bench, "rgb")
        rig.light.pulse()
        outputs_of(rig.light)[0].show = lambda pattern: [pattern]
        assert failed_ticks(rig, 50)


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


def ten_minutes():
    def heap():
        for rig in rigs:
            getattr(rig.model, "frames", []).clear()
        gc.collect()
        return gc.mem_alloc()

    with Bench(ticks_ms=(1 << 30) - 300_000) as bench:
        rigs = [Rig(bench, kind) for kind in ("rgb", "backlight", "ncp5008", "panel")]
        rgb, backlight, lcd, panel = (rig.light for rig in rigs)
        rgb.cycle(7000)
        backlight.play([(1, 1700), (0.1, 1300)], n=None)
        lcd.blink(730, 270)
        began = bench.now_ms
        panel.pulse(4000)
        bench.advance(84_000)  # a whole number of every period, as is each stretch after it
        before = heap()
        bench.advance(6 * 84_000)
        after = heap()
        bench.advance(began + 7 * 84_000 + 1000 - bench.now_ms)
        effects.poll()
        print("heap", before, after, "panel", panel.brightness)
        assert after <= before
        assert abs(panel.brightness - 0.5) < 0.002  # which is 4 ms


globals()[sys.argv[1]]()
print("passed")
