"""Hands out a microcontroller's PWM channels and frequencies."""

from onsemi_led_sim.portable.mcus import SIMULATED, rp2_channel, rp2_slice

from .mcu import in_messages, simulated
from .refusal import Refusal


class PwmOutputs:
    def __init__(self, mcu_name: str) -> None:
        self._mcu_name = in_messages(mcu_name)
        self._mcu = SIMULATED[simulated(mcu_name)]
        self._users: list[tuple[str, int, int]] = []  # (light, pin, freq)

    def claim(self, light: str, pin: int, freq: int) -> None:
        if self._mcu.platform == "rp2":
            self._require_own_channel(pin, freq)
        self._users.append((light, pin, freq))
        if shortage := self._mcu.pwm_shortage([freq for _, _, freq in self._users]):
            raise Refusal(f"the {self._mcu_name} {shortage}, and the lights above this one use them all.")

    def _require_own_channel(self, pin: int, freq: int) -> None:
        for other, other_pin, other_freq in self._users:
            if rp2_channel(pin) == rp2_channel(other_pin):
                raise Refusal(f"pin {pin} shares its PWM channel with pin {other_pin} of {other}. Move one of them.")
            if rp2_slice(pin) == rp2_slice(other_pin) and freq != other_freq:
                raise Refusal(
                    f"pin {pin} shares its PWM slice with pin {other_pin} of {other}, which runs at {other_freq} Hz. "
                    "Give both one freq, or move one of them."
                )
