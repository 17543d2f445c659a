"""The fake machine module. Each part behaves as the bench's port and MicroPython version do."""

from ..unsimulated import Unsimulated, advice
from .adc import ADC
from .i2c import I2C, SoftI2C
from .pin import Pin
from .power import (
    WDT,
    constants,
    deepsleep,
    disable_irq,
    enable_irq,
    freq,
    idle,
    lightsleep,
    reset,
    reset_cause,
    soft_reset,
    unique_id,
)
from .pwm import PWM
from .rtc import RTC
from .spi import SPI, SoftSPI
from .timer import Timer

__all__ = [
    "ADC", "I2C", "PWM", "Pin", "RTC", "SPI", "SoftI2C", "SoftSPI", "Timer", "WDT", "deepsleep", "disable_irq",
    "enable_irq", "freq", "idle", "lightsleep", "reset", "reset_cause", "soft_reset", "unique_id",
]  # fmt: skip

# A program can import these names, as on a board, but using one raises NotImplementedError.
_UNSIMULATED = (
    "ADCBlock DAC I2CTarget I2S SDCard Signal TouchPad UART USBDevice bitstream bootloader "
    "dht_readinto mem8 mem16 mem32 time_pulse_us wake_reason"
).split()


def __getattr__(name: str) -> object:
    if name in _UNSIMULATED:
        return Unsimulated("machine." + name)
    if name.endswith("_RESET") or name.endswith("SLEEP"):
        if name in constants():
            return constants()[name]
        raise AttributeError("this port has no machine.%s" % name)
    raise AttributeError("%s. There are %s" % (advice("machine." + name), ", ".join(__all__)))
