"""The MicroPython that a board needs, and what to tell someone whose board has none."""

from ..errors import ToolError

OLDEST_MICROPYTHON = (1, 25)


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
