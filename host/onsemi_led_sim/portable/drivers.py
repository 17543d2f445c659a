"""The one thing that the simulator asks of the drivers."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def forget_drivers() -> None:
    """Clear what a reset clears. A test keeps its imports, so the modules cannot just be dropped."""
    for name in ("onsemi_led.chip", "onsemi_led.jobs"):
        module: Any = sys.modules.get(name)
        if module:
            module.reset()
