"""The dimmest and the brightest that a driver gives, in words."""

from collections.abc import Iterator
from typing import Any


def ranges(driver: Any) -> Iterator[str]:
    if hasattr(driver, "backlight"):
        yield f"backlight {_range(driver.backlight)}"
        yield f"torch {_range(driver.flash)}"
    elif hasattr(driver, "color"):
        yield f"white {_range(driver)}"
        if hasattr(driver, "channels"):
            yield f"one LED {_range(driver.channels[0])}"
    else:
        yield _range(driver)


def _range(light: Any) -> str:
    def ends(figure: str, scale: float = 1) -> str:
        values = []
        for delta in (1e-9, 1):  # the least nudge lights the dimmest setting
            light.nudge(delta)
            values.append(f"{getattr(light, figure) * scale:.4g}")
        light.off()
        return " to ".join(dict.fromkeys(values))

    if light.current_ma is not None:
        return f"{ends('current_ma')} mA" + (" (estimate)" if hasattr(light, "peak_ma") else "")
    if hasattr(light, "peak_ma"):
        return f"{ends('peak_ma')} mA peak (LED current needs v_bat and v_load)"
    if hasattr(light, "duty"):
        return f"{ends('duty', 100)} % duty (current needs r_sense)"
    return "unknown"
