"""The ways onto a board, on stock MicroPython. Each takes minutes, so tools/flash has the details."""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import serial
from emulator import Pico
from pytest import approx

from onsemi_led_tools.board.check import checked_board
from recipes import FIRST_LIGHT, RECIPES

ROOT = Path(__file__).parents[2]
ENDLESS_MAIN = "import time\nrgb.on()\nwhile True:\n print('main.py runs')\n time.sleep(1)\n"
# An idle emulator's time races ahead. So a timer feeds the watchdog, which goes on until flash's soft reset.
WATCHED_MAIN = """\
import machine, time
dog = machine.WDT(timeout=500)
feeder = machine.Timer(period=100, callback=lambda _: dog.feed())
while True:
    print("fed")
    time.sleep(1)
"""
TWO_LIGHTS = """\
MCU = "rp2040"  # 30 kΩ
I2C = {"sda": 4, "scl": 5}
LIGHTS = {"rgb": {"chip": "NCP5623B"}, "size": {"chip": "NCP5008", "cs": 2, "clk": 3}}
"""


def attempt(name, *arguments):
    return subprocess.run(
        [Path(sys.executable).with_name(name), *arguments], cwd=ROOT, capture_output=True, text=True, timeout=1800
    )


def command(name, *arguments):
    result = attempt(name, *arguments)
    assert (result.returncode, result.stderr) == (0, ""), result.stdout + result.stderr
    return result.stdout


def assert_all_lights_off(status):
    lines = {line.split()[0]: line for line in status.splitlines() if line}
    for name, entry in checked_board("pico").lights.items():
        assert f"<{entry['chip']}" in lines[name] and " off" in lines[name], status


def test_flash_installs_on_a_bare_board_and_leaves_main_running(stock_uf2):
    with Pico(stock_uf2) as pico:
        pico.run(
            "import os\nos.mkdir('lib')\nos.mkdir('lib/onsemi_led')\n"
            "with open('lib/onsemi_led/power.py', 'w') as f: f.write('raise SystemExit')\n"
            f"with open('main.py', 'w') as f: f.write({ENDLESS_MAIN!r})"
        )
        port = pico.serve()
        printed = command("onsemi-led", "flash", "--strict", "--port", port)
        assert "It drives pins 2, 3, 4, 5, 8 and 9" in printed
        assert "removing /lib/onsemi_led/power.py\n" in printed
        assert_all_lights_off(printed)
        with serial.serial_for_url(port, timeout=300) as console:
            assert console.read_until(b"main.py runs").endswith(b"main.py runs")


def test_an_image_takes_a_new_board_file_and_strict_names_the_light_that_does_not_answer(pico, tmp_path):
    assert_all_lights_off(pico.type("status()"))  # this board has booted from an image
    (tmp_path / "mine.py").write_text(TWO_LIGHTS, encoding="utf-8")
    pico.bench["rgb"].connected = False
    result = attempt("onsemi-led", "flash", "--strict", "--board", tmp_path / "mine.py", "--port", pico.serve())
    assert "[1/1] /led_board.py\n" in result.stdout and re.search("^size +<NCP5008", result.stdout, re.MULTILINE)
    assert (result.returncode, result.stderr) == (1, "error: these lights did not come up: rgb\n")


def test_strict_fails_for_a_broken_copy_in_the_root_and_the_printed_command_removes_it(pico):
    pico.run(
        "import os\nos.mkdir('onsemi_led')\n"
        "with open('onsemi_led/__init__.py', 'w') as f: f.write('raise ValueError(\"half a package\")')"
    )
    result = attempt("onsemi-led", "flash", "--strict", "--port", pico.serve())
    assert result.returncode == 1 and "half a package" in result.stdout
    assert result.stderr.endswith("error: these lights did not come up: duo, lcd, panel, rgb\n")
    command(*shlex.split(re.search("`(mpremote .*)`", result.stderr)[1]))
    assert pico.run("import os\nprint('onsemi_led' in os.listdir())") == "False\n"


def test_the_advice_gets_a_flash_past_a_watchdog(pico):
    pico.run(f"with open('main.py', 'w') as f: f.write({WATCHED_MAIN!r})")
    port = pico.serve()

    def expect(text, keys=b""):
        with serial.serial_for_url(port, timeout=300) as console:
            console.write(keys)
            assert console.read_until(text).endswith(text)

    def expect_prompt():
        """An emulated board takes longer to boot than flash and mpremote wait for an answer."""
        expect(b">>> ", keys=b"\r")

    expect(b"fed", keys=b"\x02\x04")
    result = attempt("onsemi-led", "flash", "--port", port)
    assert result.returncode == 1 and "watchdog" in result.stderr
    put_aside, put_back = (shlex.split(line) for line in result.stderr.splitlines() if "mpremote" in line)
    pico.wait_for_usb()
    expect(b"fed")
    command(*put_aside)
    pico.wait_for_usb()
    expect_prompt()
    assert_all_lights_off(command("onsemi-led", "flash", "--port", port))
    expect_prompt()
    command(*put_back)
    pico.wait_for_usb()
    expect(b"fed")


def test_mip_installs_a_package_that_drives_a_chip(stock_uf2):
    with Pico(stock_uf2) as pico:
        port = pico.serve()
        printed = command("mpremote", "connect", port, "mip", "install", "./package.json")
        for path, _ in json.loads((ROOT / "package.json").read_text())["urls"]:
            assert f"/lib/{path}" in printed
        program = "from onsemi_led import NCP5008\nlight = NCP5008(2, 3)\nlight.step = 5\nprint(light.step)"
        assert pico.run(program) == "5\n"
        pico.settle()
        assert pico.bench["lcd"].step == 5


def test_copying_the_folder_is_enough_for_the_first_light(stock_uf2, tmp_path):
    """Run with -s for the figures in docs/getting-started.md. mpremote copies the files as Thonny does."""
    shutil.copytree(ROOT / "lib/onsemi_led", tmp_path / "onsemi_led", ignore=shutil.ignore_patterns("__pycache__"))
    with Pico(stock_uf2) as pico:
        command("mpremote", "connect", pico.serve(), "cp", "-r", tmp_path / "onsemi_led", ":")
        pico.soft_reset()
        figures = pico.run(f"""
import gc, os, time
ballast = bytearray(gc.mem_free() - 170_000)
gc.collect()
before, began = gc.mem_alloc(), time.ticks_ms()
{FIRST_LIGHT}
ms = time.ticks_diff(time.ticks_ms(), began)
gc.collect()
size, _, blocks, free = os.statvfs("/")[:4]
print(ms, "ms,", (gc.mem_alloc() - before) // 1000, "KB of heap,", (blocks - free) * size // 1000, "KB of files")
time.sleep(2)
""")
        print(figures)
        red, green, blue = max(ma for _, ma in pico.bench["rgb"].history)
        assert (green / red, blue) == approx((0.38, 0), abs=0.02) and len(pico.bench["rgb"].history) > 20


def test_a_script_on_a_computer_drives_the_lights(pico, tmp_path):
    (tmp_path / "script.py").write_text(RECIPES["Driving the lights from a computer"])
    assert command("python", tmp_path / "script.py", pico.serve()) == "(255, 0, 0) True\n"
