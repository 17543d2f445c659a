"""Letting go of a chip, by deinit() or because a newer driver object has taken it."""

from ._faults import flush

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._chip import Chip
    from .light import Light


def deinit(light: "Light", whole_chip: bool = False) -> None:
    """Close a light. A bank or a channel closes alone, unless `whole_chip` is set."""
    if not light._closed:
        light._chip.change(_close, light, whole_chip or not getattr(light, "_is_part", False))


def _close(light: "Light", whole_chip: bool) -> None:
    chip = light._chip
    lights = chip.lights if whole_chip else [light]
    for each in lights:
        each._go(0)
    flush(light)  # if this fails the light stays open, so that the caller can try again
    if whole_chip:
        chip.deinit()
    for each in lights:
        each._closed = True


def close(old: "Chip", new: "Chip") -> None:
    """Close the driver that had a chip before, so that the two do not fight over it."""
    if old.changing:
        raise RuntimeError("a callback cannot build a driver for a chip that the main program is changing")
    for light in old.lights:
        try:
            deinit(light, True)
        except OSError:  # the new driver will report a chip that does not answer
            light._closed = True
    new.held, new.end = old.held, old.end
