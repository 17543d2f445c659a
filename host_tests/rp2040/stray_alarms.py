"""What a stopped timer does to the next sleep on rp2, from MicroPython 1.26.

The emulated Pico and the fake `machine` are both held to this table.
"""

FULL_MS = 1000

# What a program has just done, and how long its lightsleep(1000) then lasts.
SLEEPS = {
    "a = timer(500); a.deinit()": 500,
    "a = timer(500); a.deinit(); time.sleep_ms(0)": 500,
    "a = timer(500); a.deinit(); time.sleep_us(900)": 499,
    "a = timer(500); a.deinit(); spin(5)": 495,
    "a = timer(500); a.deinit(); machine.lightsleep(5)": 495,
    "a = timer(500); a.deinit(); machine.lightsleep(1000)": FULL_MS,
    "a = timer(500); a.deinit(); time.sleep_ms(1); spin(2)": FULL_MS,
    "a = timer(500); a.deinit(); time.sleep_us(1001); spin(2)": FULL_MS,
    "a = timer(500); time.sleep_ms(5); a.deinit()": 495,
    "a = timer(500); a.init(period=5000)": 500,
    "a = timer(500); a.deinit(); b = timer(800); b.deinit()": 500,
    "a = timer(500); a.deinit(); b = timer(200); b.deinit()": 200,
    "a = timer(500); a.deinit(); b = timer(2); spin(5)": FULL_MS,
    "a = timer(500); b = timer(4); a.deinit(); spin(6)": FULL_MS,
}

_PROGRAM = """
import machine, time

def timer(ms):
    return machine.Timer(mode=machine.Timer.ONE_SHOT, period=ms, callback=lambda _: None)

def spin(ms):
    began = time.ticks_us()
    while time.ticks_diff(time.ticks_us(), began) < 1000 * ms:
        pass

time.sleep_ms(10)
{}
began = time.ticks_ms()
machine.lightsleep({})
slept_ms = time.ticks_diff(time.ticks_ms(), began)
a.deinit()
print(slept_ms)
"""


def timing_the_sleep_after(statements):
    """A program that prints how many ms it slept."""
    return _PROGRAM.format(statements, FULL_MS)
