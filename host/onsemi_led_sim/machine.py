"""The fake machine module. Each class behaves as the bench's port and MicroPython version do."""

from ._host import bench
from ._i2c import I2C, SoftI2C
from ._pin import PWM, Pin
from ._timer import Timer

__all__ = ["I2C", "PWM", "Pin", "SoftI2C", "Timer", "idle"]


def idle() -> None:
    bench().advance(1)


def __getattr__(name: str) -> object:
    raise AttributeError("machine.%s is not simulated. There are %s" % (name, ", ".join(__all__)))
