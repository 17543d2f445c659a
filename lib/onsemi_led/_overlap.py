"""Calls that a user's callback makes while the main program is in mid-change."""

from ._faults import flush

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._chip import Chip
    from .light import Light


def put(function: object, light: "Light", value: object) -> None:
    """Take a call that cannot run now. The change that it cut into runs it when done."""
    if light._closed:
        raise RuntimeError(light._name + " is closed, by deinit() or by a newer driver of that chip")
    light._chip.deferred.append((function, light, value))


def run(chip: "Chip") -> None:
    """Run the calls that callbacks made in mid-change, oldest first."""
    was_changing = chip.changing
    failure = None
    while chip.deferred:
        try:
            chip.changing = True
            if chip.deferred:  # a callback may have emptied it since the test above
                function, light, value = chip.deferred.pop(0)
                try:
                    if not light._closed:
                        function(light, value)
                finally:  # after a refusal too: the change before it may have left its frames to this one
                    flush(light)
        except (ValueError, TypeError) as refusal:  # its caller has returned, so report it as a callback's error is
            print("Refused in a callback:", refusal)
        except BaseException as error:  # the calls behind it must still run: one may be off()
            failure = failure or error
        finally:
            chip.changing = was_changing
    if failure:
        raise failure
