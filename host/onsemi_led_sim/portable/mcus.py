"""What each supported microcontroller has, from MicroPython's rp2 and esp32 ports and the makers' documents.

The rules about pins that differ between them are here too, for the simulator and for whoever checks a board file.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


class Mcu:
    def __init__(
        self,
        platform: str,
        pins: "list[int]",
        reserved: "dict[str, Iterable[int]]",
        doubtful: "dict[str, Iterable[int]]",
        i2c_pins: "tuple[tuple[int, int], ...]",
        spi_pins: "dict[int, tuple[int, int, int]]",
        adc_pins: "tuple | range",
        timers: "tuple[int, ...]",
        pwm_channels: int,
        pwm_freqs: int,
        pwm_bits: int = 16,
        input_only: "tuple | range" = (),
        strapping: "tuple[int, ...]" = (),
        low_at_power_up: "tuple | range" = (),
        floats_asleep: bool = False,
        adc_bits: int = 12,
        adc_volts: "tuple[float, ...]" = (),
        highest_mhz: int = 240,
        timers_since: "tuple[int, int]" = (0, 0),
        i2c_pins_on_1_25: "tuple[tuple[int, int], ...]" = (),
    ) -> None:
        self.platform = platform
        self.pins = pins
        self.reserved = _by_pin(reserved)  # by pin: what occupies it on every board
        self.doubtful = _by_pin(doubtful)  # by pin: why it is free on only some boards
        self._i2c_pins = i2c_pins  # each bus's default SDA and SCL
        self._i2c_pins_on_1_25 = i2c_pins_on_1_25 or i2c_pins
        self.i2c_buses = len(i2c_pins)
        self.spi_pins = spi_pins  # by id: the default SCK, MOSI and MISO
        self.adc_pins = adc_pins
        self.timers = timers
        self.pwm_channels = pwm_channels
        self.pwm_freqs = pwm_freqs  # how many different frequencies can run at one time
        self.pwm_bits = pwm_bits
        self.input_only = input_only
        self.strapping = strapping
        self.low_at_power_up = low_at_power_up
        self.floats_asleep = floats_asleep  # whether a pin that is not held floats in a light sleep
        self.adc_bits = adc_bits
        self.adc_volts = adc_volts  # the highest voltage that an esp32's ADC measures, by attenuation
        self.highest_mhz = highest_mhz  # the fastest clock of an esp32's core
        self.timers_since = timers_since  # the first MicroPython in which its timers work

    def has_pin(self, pin: object) -> bool:
        return type(pin) is int and pin in self.pins

    def default_i2c_pins(self, bus: int, version: "tuple[int, ...]") -> "tuple[int, int]":
        return (self._i2c_pins_on_1_25 if version < (1, 26) else self._i2c_pins)[bus]

    def fits_i2c(self, bus: int, line: str, pin: int) -> bool:
        """Whether the pin can be that bus's "sda" or "scl". rp2 has fixed pins for each, and esp32 takes any."""
        return self.platform != "rp2" or (pin >> 1 & 1 == bus and line == ("scl" if pin & 1 else "sda"))

    def pwm_shortage(self, freqs: "list[int]") -> "str | None":
        """What it lacks to run one PWM output at each of these frequencies, or None if it can."""
        if len(freqs) > self.pwm_channels:
            return "has only %d PWM channels" % self.pwm_channels
        if len(set(freqs)) > self.pwm_freqs:
            return "makes only %d PWM frequencies" % self.pwm_freqs
        return None


def _by_pin(pins_by_reason: "dict[str, Iterable[int]]") -> "dict[int, str]":
    return {pin: reason for reason, pins in pins_by_reason.items() for pin in pins}


_UART_REPL = "carries the REPL on boards with a USB-to-serial chip"
_PSRAM = "is taken by the PSRAM on some RP2350 boards, though not on a Pico 2"
RP2350A_PSRAM_PINS = (0, 8, 19)  # these can select a second memory chip. On the RP2350B, pin 47 can too
_S2_AND_S3_RESERVED: "dict[str, Iterable[int]]" = {
    "USB": (19, 20),
    "the PSRAM, and MicroPython's generic builds refuse it even on a board that has none": (26,),
    "the flash": range(27, 33),
}

MCUS = {
    "rp2040": Mcu(
        "rp2",
        list(range(30)),
        reserved={},
        doubtful={"is taken by the board's own circuits on a Pico": (23, 24, 25, 29)},
        i2c_pins=((4, 5), (6, 7)),
        spi_pins={0: (18, 19, 16), 1: (10, 11, 8)},
        adc_pins=(26, 27, 28, 29),
        timers=(-1,),
        pwm_channels=16,
        pwm_freqs=8,
    ),
    "rp2350": Mcu(
        "rp2",
        list(range(48)),
        reserved={},
        doubtful={
            "is taken by the board's own circuits on a Pico 2": (23, 24, 25, 29),
            _PSRAM: RP2350A_PSRAM_PINS,
            "exists only on the RP2350B, and a Pico 2 has the RP2350A": range(30, 47),
            "exists only on the RP2350B, and is taken by the PSRAM on some of its boards": (47,),
        },
        i2c_pins=((4, 5), (6, 7)),
        spi_pins={0: (18, 19, 16), 1: (10, 11, 8)},
        adc_pins=(26, 27, 28, 29, 40, 41, 42, 43, 44, 45, 46, 47),  # the RP2350A has only the first four
        timers=(-1,),
        pwm_channels=24,
        pwm_freqs=12,
    ),
    "esp32": Mcu(
        "esp32",
        [pin for pin in range(40) if pin not in (24, 28, 29, 30, 31)],
        reserved={"the flash": (6, 11), "the REPL's UART": (1, 3)},
        doubtful={
            "is wired to the flash, except on some ESP32-PICO parts": range(7, 11),
            "is taken by the PSRAM on a WROVER, and by the flash on ESP32-PICO parts": (16, 17),
            "exists only on ESP32-PICO-V3 parts": (20,),
        },
        i2c_pins=((19, 18), (26, 25)),
        spi_pins={1: (14, 13, 12), 2: (18, 23, 19)},
        adc_pins=(0, 2, 4, 12, 13, 14, 15, 25, 26, 27, 32, 33, 34, 35, 36, 37, 38, 39),
        timers=(0, 1, 2, 3),
        pwm_channels=16,
        pwm_freqs=8,
        input_only=range(34, 40),
        strapping=(0, 2, 5, 12, 15),
        adc_volts=(0.95, 1.25, 1.75, 2.45),
    ),
    "esp32s2": Mcu(
        "esp32",
        [pin for pin in range(47) if not 22 <= pin <= 26],
        reserved=_S2_AND_S3_RESERVED,
        doubtful={_UART_REPL: (43, 44)},
        i2c_pins=((19, 18), (8, 9)),
        spi_pins={1: (12, 11, 13), 2: (36, 35, 37)},
        adc_pins=range(1, 21),
        timers=(0, 1, 2, 3),
        pwm_channels=8,
        pwm_freqs=4,
        pwm_bits=13,
        input_only=(46,),
        strapping=(0, 45, 46),
        adc_bits=13,
        adc_volts=(0.75, 1.05, 1.3, 2.5),
    ),
    "esp32s3": Mcu(
        "esp32",
        [pin for pin in range(49) if not 22 <= pin <= 26],
        reserved=_S2_AND_S3_RESERVED,
        doubtful={
            "is taken on boards with octal PSRAM or flash": range(33, 38),
            _UART_REPL: (43, 44),
        },
        i2c_pins=((8, 9), (8, 9)),
        spi_pins={1: (12, 11, 13), 2: (36, 35, 37)},
        adc_pins=range(1, 21),
        timers=(0, 1, 2, 3),
        pwm_channels=8,
        pwm_freqs=4,
        pwm_bits=13,
        strapping=(0, 3, 45, 46),
        low_at_power_up=range(1, 19),
        floats_asleep=True,
        adc_volts=(0.95, 1.25, 1.75, 3.1),
    ),
    "esp32c3": Mcu(
        "esp32",
        list(range(22)),
        reserved={"the flash": range(14, 18), "USB": (18, 19)},
        doubtful={"is wired to the flash on most boards": range(11, 14), _UART_REPL: (20, 21)},
        i2c_pins=((8, 9),),
        i2c_pins_on_1_25=((19, 18),),
        spi_pins={1: (6, 7, 2)},
        adc_pins=range(6),
        timers=(0, 1),
        pwm_channels=6,
        pwm_freqs=4,
        pwm_bits=13,
        strapping=(2, 8, 9),
        floats_asleep=True,
        adc_volts=(0.75, 1.05, 1.3, 2.5),
        highest_mhz=160,
    ),
    "esp32c6": Mcu(
        "esp32",
        list(range(31)),
        reserved={"USB": (12, 13), "the flash": range(24, 31)},
        doubtful={
            "is missing on parts with the flash inside": (10, 11),
            "exists only on parts with the flash inside": (14,),
            _UART_REPL: (16, 17),
        },
        i2c_pins=((19, 18),),  # MicroPython cannot drive the low-power core's bus
        spi_pins={1: (6, 7, 2)},
        adc_pins=range(7),
        timers=(0, 1),
        pwm_channels=6,
        pwm_freqs=4,
        strapping=(4, 5, 8, 9, 15),
        floats_asleep=True,
        adc_volts=(1.0, 1.3, 1.9, 3.3),
        highest_mhz=160,
        timers_since=(1, 26),
    ),
}

# Stands in for an ESP32 that is not listed above. It has as many pins, buses and timers as the largest ESP32, so that
# it refuses nothing that a real board allows.
GENERIC_ESP32 = "esp32-generic"
SIMULATED = MCUS | {
    GENERIC_ESP32: Mcu(
        "esp32",
        list(range(64)),
        reserved={},
        doubtful={},
        i2c_pins=((19, 18), (8, 9)),
        spi_pins={1: (12, 11, 13), 2: (36, 35, 37)},
        adc_pins=range(64),
        timers=(0, 1, 2, 3),
        pwm_channels=16,
        pwm_freqs=8,
        floats_asleep=True,
        adc_volts=(1.0, 1.3, 1.9, 3.3),
    )
}


def rp2_slice(pin: int) -> int:
    """The PWM slice of a pin. The RP2350B's pins from 32 up use four more slices, which no lower pin shares."""
    return pin >> 1 & 7 if pin < 32 else 8 + (pin >> 1 & 3)


def rp2_channel(pin: int) -> int:
    return 2 * rp2_slice(pin) + (pin & 1)
