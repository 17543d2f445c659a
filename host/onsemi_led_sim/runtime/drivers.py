"""The one thing that the simulator asks of the drivers."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def forget_drivers() -> None:
    """Clear what a reset clears. A test keeps its imports, so the modules cannot just be dropped."""
    chip: Any = sys.modules.get("onsemi_led.chip")
    if chip:
        chip.chips.clear()
    effects: Any = sys.modules.get("onsemi_led.effects")
    if effects:
        effects.reset()
