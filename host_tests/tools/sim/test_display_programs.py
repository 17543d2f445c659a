"""What a display's program needs is the same under `onsemi-led sim`, on either Python, and under pytest."""

import logging

import pytest


def test_a_loop_that_redraws_runs_at_its_buses_rate(run):
    main = """
        import array, micropython, time
        from machine import SPI, Pin, SoftSPI
        spi, frame, answer = SPI(0, 24_000_000), array.array("H", bytes(120_000)), bytearray(b"ab")
        start = time.ticks_us()
        def with_no_heap():
            micropython.heap_lock()
            spi.write(frame)
            spi.readinto(answer)
            micropython.heap_unlock()
        with_no_heap()
        print(time.ticks_diff(time.ticks_us(), start) // 1000, list(answer))
        print(SoftSPI(sck=Pin(10), mosi=Pin(11), miso=Pin(12)).read(1), SPI.MSB)
        frames = 0
        while True:
            for _ in range(25):
                spi.write(frame)
            frames += 25
            print(frames)
    """
    assert run(main) == (["40 [0, 0]", r"b'\x00' 1", "25", "50"], "")


def test_the_board_says_what_it_is(run):
    main = """
        import os, sys, uos
        print(os.uname().sysname, os.uname()[2], uos.uname()[-1], len(list(os.uname())), "RP2040" in str(os.uname()))
        print(sys.implementation._machine, sys.implementation._mpy, sys.implementation._build)
        print(sys.implementation.version[:3], sys.implementation[1][1])
    """
    pico = "Raspberry Pi Pico with RP2040"  # all as an emulated one prints them
    assert run(main) == ([f"rp2 1.25.0 {pico} 5 True", f"{pico} 4870 RPI_PICO", "(1, 25, 0) 25"], "")


def test_a_driver_subclasses_framebuf_and_sends_it(run):
    main = """
        import framebuf, time
        from machine import SPI
        class Screen(framebuf.FrameBuffer):
            def __init__(self):
                self.width, self.buffer = "its own", bytearray(2000)
                super().__init__(self.buffer, 50, 20, framebuf.RGB565)
            def fill_rect(self, *args):
                print("no other method calls this")
            pixel = fill_rect
        screen = Screen()
        screen.fill(0x1234)
        screen.hline(1, 0, 1, 0xF800)
        start = time.ticks_us()
        SPI(0).write(screen)
        print(time.ticks_diff(time.ticks_us(), start) // 1000, screen.buffer[:6].hex(), screen.width)
        screen.fill(0)
        screen.text(" A", 0, 0, 0xFFFF)
        lit = [index // 2 for index, byte in enumerate(screen.buffer) if byte]
        print(len(lit) > 8, all(8 <= at % 50 < 16 and at // 50 < 8 for at in lit))
    """
    assert run(main) == (["16 341200f83412 its own", "True True"], "")


def test_viper_and_native_with_no_import_of_micropython(run):
    driver = """
        @micropython.viper
        def expand(dest: ptr16, source: ptr8, count: int) -> int:
            at = 0
            while at < count:
                dest[at] = source[at] * 0x10101
                at += 1
            return -at
        class Driver:
            @micropython.viper
            def shift(self, buffer) -> uint:
                later = ptr8(uint(ptr8(buffer)) + uint(2))
                later[0] = 0x1FF
                return uint(ptr32(buffer)[0])
            @micropython.viper
            @staticmethod
            def last(buffer: ptr8, size: int) -> int:
                return buffer[size - 1]
            @micropython.native
            def double(self, number: NeverEvaluated):
                return 2 * number
    """
    main = """
        import driver
        out = bytearray(6)
        print(driver.expand(memoryview(out)[2:], b"\\x01\\x82", 2), out.hex())
        print(hex(driver.Driver().shift(out)), driver.Driver().double(4), driver.Driver().last(b"ab", 2))
        @micropython.viper
        def first(buffer: ptr8) -> int:
            return buffer[0]
        print(first(memoryview(b"abc")[1:]))
    """
    assert run(main, **{"lib/driver.py": driver}) == (["-2 000001018282", "0x1ff0000 8 98", "98"], "")


def test_uctypes_as_drivers_use_it(run):
    main = """
        import framebuf, uctypes as u
        font = memoryview(b"\\x00\\x80\\x01")[1:]
        glyph = framebuf.FrameBuffer(u.bytearray_at(u.addressof(font), 2), 8, 2, framebuf.MONO_HLSB)
        print(glyph.pixel(0, 0), glyph.pixel(7, 0), glyph.pixel(7, 1), u.bytes_at(u.addressof(font) + 1, 1)[0])
        data = bytearray(16)
        u.bytearray_at(u.addressof(data) + 15, 1)[0] = 9
        fields = {
            "x": 0 | u.INT16,
            "green": 2 | u.BFUINT16 | 5 << u.BF_POS | 6 << u.BF_LEN,
            "name": (4 | u.ARRAY, 2 | u.UINT8),
            "words": (6 | u.ARRAY, 2 | u.UINT16),
            "points": (10 | u.ARRAY, 2, {"y": 0 | u.UINT8}),
            "inner": (12, {"z": 0 | u.INT8}),
        }
        head = u.struct(u.addressof(data), fields, u.BIG_ENDIAN)
        head.x, head.green, head.name[1], head.words[1], head.points[1].y, head.inner.z = -2, 0xFF, 7, 258, 3, -1
        print(data.hex(), head.x, head.green, head.words[1], head.inner.z, len(bytes(head)))
        print(u.sizeof(head), u.sizeof(fields), u.sizeof(head.words), u.sizeof({"f": 1 | u.FLOAT32}, u.LITTLE_ENDIAN))
    """
    assert run(main) == (["1 0 1 1", "fffe07e00007000001020003ff000009 -2 63 258 -1 13", "13 14 4 5"], "")


def test_micropythons_forms_of_calls_and_stores(run):
    main = """
        import array, collections, io, struct, widgets
        print(int.from_bytes(b"\\1\\2", 1), int.from_bytes(b"\\1\\2", "little", True), int.from_bytes(b"\\1\\2"))
        print((258).to_bytes(2, 0).hex(), (258).to_bytes(2, "little").hex(), int.to_bytes(5, 2, 1).hex())
        print(widgets.load("label").NAME, __import__("widgets.label", None, None, True).NAME)
        pair, words = bytearray([0x1FF, -2]), array.array("h", [0x1FFFF])
        pair[0] += 2
        memoryview(pair)[1] = 0x1234
        pair.append(256)
        words[0] -= 0x8000
        print(list(pair), words[0], struct.pack(">2sxHb", b"ab", -1, 200).hex(), struct.unpack("B", b"ab"))
        print(io.BytesIO(b"abc").readinto(pair, 1), pair[0])
        class Driver:
            _SLEEP = const(0x10)
            def command(self):
                return _SLEEP
        queue = collections.deque((), 1, 1)
        try:
            for _ in range(2):
                queue.append(Driver().command())
        except IndexError:
            print(queue.popleft())
    """
    files = {
        "widgets/__init__.py": "def load(name):\n    return __import__(name, None, None, True, 1)",
        "widgets/label.py": "NAME = 'label'",
    }
    lines = ["258 513 258", "0102 0201 0005", "label label", "[1, 52, 0] 32767 616200ffffc8 (97,)", "1 97", "16"]
    assert run(main, **files) == (lines, "")


def test_a_driver_that_mixes_tabs_and_spaces(run):
    driver = b'def wait():\n\timport inner\n        print(repr("""\n\t"""))\n    \twhile True:\n\t\tinner.turn()\n'
    files = {"driver.py": driver, "inner.py": "def turn():\n    while True: pass"}  # only --for ends it
    assert run("import driver\ndriver.wait()", **files) == ([r"'\n\t'"], "")


@pytest.mark.parametrize(
    "main",
    [
        "import st7789",
        "class C:\n  @staticmethod\n  @micropython.asm_thumb\n  def f(r0):\n    mov(r0, 1)\nprint('so far')\nC.f(1)",
        "@micropython.viper\ndef f():\n    ptr32(0x50000014)[0] = 1\nprint('so far')\nf()",
        "import uctypes\nprint('so far')\nuctypes.struct(0x50000000, {'out': uctypes.UINT32}).out = 1",
    ],
    ids=["firmware's module", "assembler", "register by viper", "register by uctypes"],
)
def test_what_cannot_be_had_names_add_module(run, main):
    lines, error = run(main)
    assert "bench.add_module(" in error and lines == ["so far"] * main.count("so far")


def test_a_module_of_the_project_wins_over_the_hosts_of_that_name(run):
    main = "import logging.handlers, string\nprint(logging.OWN, logging.handlers.OWN, string.OWN)"
    files = {
        "lib/logging/__init__.py": "OWN = 1",
        "lib/logging/handlers.py": "from . import OWN",
        "string.py": "OWN = 2",
    }
    assert run(main, **files) == (["1 1 2"], "") and not hasattr(logging, "OWN")
