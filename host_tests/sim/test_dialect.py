"""What CPython gets of MicroPython, where the two cannot be compared by running one program on both."""

import runpy
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from onsemi_led_tools.sim.process import has_micropython, micropython_command

DRAWING = Path(__file__).parents[1] / "on_micropython/drawing.py"


@pytest.mark.skipif(not has_micropython(), reason="MicroPython has no wheel here")
def test_framebuf_sets_the_pixels_that_micropythons_does(capsys):
    real = subprocess.run([*micropython_command(), DRAWING], capture_output=True, text=True, check=True).stdout
    runpy.run_path(str(DRAWING))
    ours = capsys.readouterr().out
    assert len(real.splitlines()) > 3000
    for our_line, real_line in zip(ours.splitlines(), real.splitlines(), strict=True):
        assert our_line == real_line


def test_viper_converts_at_32_bits_and_writes_only_in_its_buffer(boot_text):
    main = boot_text("""
        import micropython
        @micropython.viper
        def signed(number: uint) -> int:
            return number
        @micropython.viper
        def unsigned(number: int) -> uint:
            return number
        @micropython.viper
        def copy(words: ptr16, to: int, source: int):
            words[to] = words[source]
    """)
    assert (main.signed(0xFFFF_FFFE), main.unsigned(-2)) == (-2, 0xFFFF_FFFE)
    buffer = bytearray(b"abcde")
    main.copy(memoryview(buffer)[2:], 0, -1)
    assert buffer == b"ababe"
    with pytest.raises(IndexError, match="overwrite"):
        main.copy(buffer, 2, 0)
    with pytest.raises(TypeError, match="float"):
        main.copy(buffer, 1.0, 0)


@pytest.mark.skipif(sys.version_info < (3, 12), reason="memoryview() takes no class of ours before Python 3.12")
def test_a_view_of_a_frame_buffer_points_into_its_pixels(boot_text):
    main = boot_text("""
        import framebuf, micropython, uctypes
        @micropython.viper
        def mark(to: ptr8):
            to[0] = 7
        pixels = bytearray(4)
        view = memoryview(framebuf.FrameBuffer(pixels, 4, 8, framebuf.MONO_VLSB))[2:]
        mark(view)
        offset = uctypes.addressof(view) - uctypes.addressof(pixels)
    """)
    assert (main.pixels, main.offset) == (bytes([0, 0, 7, 0]), 2)


def test_addresses_fit_a_board_and_hold_no_buffer_that_the_program_has_dropped(boot_text):
    main = boot_text("""
        from uctypes import addressof, bytes_at
        kept = bytearray(b"kept")
        address = addressof(kept)
        others = {addressof(bytearray(100_000)) for _ in range(50)}
        read = bytes_at(address, 4)
    """)
    assert main.read == b"kept" and len(main.others) == 1 and max(main.others) < 2**30
    assert main.addressof(main.kept) == main.address


@pytest.mark.parametrize(
    "typed, error",
    [
        ("import micropython; micropython.RingIO(8)", AttributeError),
        ("import uctypes as u; u.sizeof({'next': (0 | u.PTR, u.UINT8)})", NotImplementedError),
        ("import deflate", ImportError),
    ],
)
def test_what_only_cpython_lacks_names_add_module(boot_text, typed, error):
    with pytest.raises(error, match="add_module"):
        boot_text(typed)


@pytest.mark.parametrize(
    "typed, error",
    [
        ("(256).to_bytes(1, 0)", OverflowError),
        ("bytes([256])", ValueError),
        ("bytearray(1)[0] = 0.5", TypeError),
        ("bytearray(1)[1] = 256", IndexError),
        ("import struct; struct.pack('B', 'a')", struct.error),
        ("import struct; struct.unpack('H', b'a')", struct.error),
    ],
)
def test_what_both_pythons_refuse_is_still_refused(boot_text, typed, error):
    with pytest.raises(error):
        boot_text(typed)


def test_to_bytes_takes_a_negative_number_and_a_third_argument_as_micropython_1_25_does(boot_text):
    assert boot_text("data = (-2).to_bytes(2, 'little', True)").data == b"\xfe\xff"


def test_a_programs_own_functions_of_those_names_are_untouched(boot_text):
    main = boot_text("""
        class Own(dict):
            def to_bytes(self, *args): return args
        def pack(*args): return args
        own = Own()
        own["key"] = 256
        seen = own.to_bytes(2, 1), pack("B", 256), own, int.from_bytes(b"\\xff", byteorder="big", signed=True)
    """)
    assert main.seen == ((2, 1), ("B", 256), {"key": 256}, -1)


def test_a_stand_in_for_framebuf_or_for_one_of_its_names_wins(led_bench, boot_text):
    led_bench.add_module("framebuf.RGB888", 7)
    assert boot_text("from framebuf import GS8, RGB888\nformats = GS8, RGB888").formats == (6, 7)
    led_bench.add_module("framebuf", int)
    assert boot_text("import framebuf").framebuf is int
