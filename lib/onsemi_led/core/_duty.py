"""The duty codes of the PWM-driven chips."""

from . import const

# 13 bits is all that the ESP32-S3 and C3 have, so no port rounds a code out of its limits.
ALWAYS_ON = const(8192)


def code_above(duty: float) -> int:
    """The lowest code that is safely over `duty` on a port that counts to 65535."""
    return int(duty * ALWAYS_ON + 0.25) + 1
