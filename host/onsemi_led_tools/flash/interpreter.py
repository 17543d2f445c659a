"""The MicroPython that a board needs, and what to tell someone whose board shows none."""

from ..errors import ToolError

OLDEST_MICROPYTHON = (1, 25)

# What help("modules") lists in a Pico's stock firmware, without the names that begin with an underscore.
PICO_MODULES = """array asyncio binascii builtins cmath collections cryptolib deflate dht ds18x20 errno framebuf gc
    hashlib heapq io json machine math micropython neopixel onewire os platform random re rp2 select struct sys time
    uctypes vfs""".split()
PICO_W_MODULES = PICO_MODULES + "aioble bluetooth lwip mip network ntptime requests socket ssl tls webrepl".split()


def dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))


class NoMicroPython(ToolError):
    advice = f"""\
To put MicroPython {dotted(OLDEST_MICROPYTHON)} or later on a board:
  Pico   Download your model's .uf2 from https://micropython.org/download/?port=rp2
         Hold BOOTSEL while you plug it in, and copy the file onto the drive that appears.
  ESP32  Download your board's .bin from https://micropython.org/download/?port=esp32
         Run the esptool commands on that board's page. Erasing loses the board's files.
Then flash again."""


class NoAnswer(NoMicroPython):
    advice = f"""\
A board in deep sleep does not answer, and its USB port may disappear. Reset it, and flash while it is awake.
If it goes back to sleep too soon, erase it, which loses its files. For a Pico, copy Raspberry Pi's flash_nuke.uf2
onto its BOOTSEL drive. For an ESP32, run `python -m esptool erase-flash`. Then install MicroPython again.

{NoMicroPython.advice}"""
