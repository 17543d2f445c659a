"""Draws at random in every format, and prints a line for each call. It runs on both Pythons."""

import binascii
from array import array

import framebuf

FORMATS = "MONO_VLSB MONO_HLSB MONO_HMSB GS2_HMSB GS4_HMSB GS8 RGB565".split()
state = 1


def between(low, high):
    global state
    state = (state * 1103515245 + 12345) % 2**31
    return low + (state >> 8) % (high - low + 1)


def noise(size):
    return bytearray(between(0, 255) for _ in range(size))


def picture(width, height):
    return framebuf.FrameBuffer(
        noise(2 * width * (height + 7)), width, height, getattr(framebuf, FORMATS[between(0, 6)])
    )


def calls():
    x, y, across, down = between(-6, 24), between(-6, 24), between(-2, 22), between(-2, 22)
    color, filled = [0, 1, 2, 0x1F3A5, -7][between(0, 4)], between(0, 1)
    return [
        ("pixel", x, y),
        ("pixel", x, y, color),
        ("hline", x, y, across, color),
        ("vline", x, y, down, color),
        ("fill_rect", x, y, across, down, color ^ 1),
        ("rect", y, x, across, down, color, filled),
        ("line", x, y, across, down, color ^ 1),
        ("ellipse", x, y, abs(across) // 2, abs(down) // 2, color, filled, between(0, 15)),
        ("poly", x // 4, y // 4, array("h", [between(-5, 20) for _ in range(between(0, 11))]), color ^ 1, filled),
        ("scroll", x // 3, y // 3 - 3),
        ("blit", picture(5, 4), x, y, between(-1, 1)),
        ("blit", (b"\x5a\x3c\xf0", 6, 3, framebuf.MONO_HLSB), y, x, -1, picture(2, 1)),
        ("fill", color) if not between(0, 4) else ("line", x, y, x, y, color),
    ]


def outcome(function, *args):
    try:
        return function(*args)
    except (TypeError, ValueError) as error:
        return type(error).__name__


for name in FORMATS:
    format = getattr(framebuf, name)
    for width, height, stride in ((19, 13, 19), (16, 16, 21), (1, 1, 1)):
        sizes = range(700)
        size = next(
            n
            for n in sizes
            if outcome(framebuf.FrameBuffer, bytearray(n), width, height, format, stride) != "ValueError"
        )
        buffer = noise(size + 3)
        screen = framebuf.FrameBuffer(buffer, width, height, format, stride)
        print(name, format, width, "needs", size)
        for _ in range(12):
            for method, *args in calls():
                result = getattr(screen, method)(*args)
                print(name, method, [arg for arg in args if isinstance(arg, int)], result, binascii.crc32(buffer))

for args in (
    (b"ab", 2, 1, 6),
    (buffer, 0, 1, 6),
    (buffer, 2, 1, 6, 1),
    (buffer, 1, 1, 7),
    (buffer, 1.0, 1, 6),
    (buffer, 1, 1),
):
    print(outcome(framebuf.FrameBuffer, *args))
for method, *args in (("pixel", 0.0, 0), ("pixel", 0, 0, None), ("fill", "red"), ("text", 5, 0, 0), ("blit", 5, 0, 0)):
    print(outcome(getattr(screen, method), *args))
print(framebuf.FrameBuffer1(bytearray(b"\0\2"), 2, 8).pixel(1, 1))
