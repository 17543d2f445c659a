"""The NCP5009: an NCP5008 whose PHOTO pin takes current away from the reference."""

from ..core import number
from ..core.ncp5008 import MAX_REF_UA, led_ma
from .ncp5008 import NCP5008


class NCP5009(NCP5008):
    @property
    def photo_ua(self) -> float:
        return self._photo_ua

    @photo_ua.setter
    def photo_ua(self, ua: float) -> None:
        self._chip.change(NCP5009._allow_for, self, number("photo_ua", ua, 0, MAX_REF_UA))

    def _allow_for(self, ua: float) -> None:
        # The highest step stays as it is: the ambient light can go at any time.
        self._photo_ua = ua
        if self._transfer:
            self._scale.ma_per_code = led_ma(max(0, self._ref_ua - ua), 0, self._transfer)
