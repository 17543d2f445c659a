"""What each supported microcontroller has."""


class Mcu:
    def __init__(
        self,
        platform: str,
        pins: "list[int]",
        reserved: "dict[str, tuple | range]",
        i2c_pins: "tuple[tuple[int, int], ...]",
        timers: "tuple[int, ...]",
        pwm_channels: int,
        pwm_freqs: int,
        pwm_bits: int = 16,
        input_only: "tuple | range" = (),
        strapping: "tuple[int, ...]" = (),
        low_at_power_up: "tuple | range" = (),
    ) -> None:
        self.platform = platform
        self.pins = pins
        self.reserved = {pin: use for use, taken in reserved.items() for pin in taken}
        self.i2c_pins = i2c_pins  # each bus's default SDA and SCL
        self.i2c_buses = len(i2c_pins)
        self.timers = timers
        self.pwm_channels = pwm_channels
        self.pwm_freqs = pwm_freqs  # different ones at a time
        self.pwm_bits = pwm_bits
        self.input_only = input_only
        self.strapping = strapping
        self.low_at_power_up = low_at_power_up


MCUS = {
    "rp2040": Mcu(
        "rp2",
        list(range(30)),
        {"the Pico's own circuits": (23, 24, 25, 29)},
        i2c_pins=((4, 5), (6, 7)),
        timers=(-1,),
        pwm_channels=16,
        pwm_freqs=8,
    ),
    "esp32": Mcu(
        "esp32",
        [pin for pin in range(40) if pin not in (20, 24, 28, 29, 30, 31)],
        {"the flash": range(6, 12), "PSRAM": (16, 17), "the REPL's UART": (1, 3)},
        i2c_pins=((19, 18), (26, 25)),
        timers=(0, 1, 2, 3),
        pwm_channels=16,
        pwm_freqs=8,
        input_only=range(34, 40),
        strapping=(0, 2, 5, 12, 15),
    ),
    "esp32s3": Mcu(
        "esp32",
        [pin for pin in range(49) if not 22 <= pin <= 25],
        {"USB": (19, 20), "the flash and PSRAM": range(26, 38)},
        i2c_pins=((8, 9), (8, 9)),
        timers=(0, 1, 2, 3),
        pwm_channels=8,
        pwm_freqs=4,
        pwm_bits=13,
        strapping=(0, 3, 45, 46),
        low_at_power_up=range(1, 18),
    ),
    "esp32c3": Mcu(
        "esp32",
        list(range(22)),
        {"the flash": range(11, 18), "USB": (18, 19)},
        i2c_pins=((8, 9),),
        timers=(0, 1),
        pwm_channels=6,
        pwm_freqs=4,
        pwm_bits=13,
        strapping=(2, 8, 9),
    ),
}


def rp2_slice(pin: int) -> int:
    return pin >> 1 & 7


def rp2_i2c_bus(pin: int) -> int:
    return pin >> 1 & 1
