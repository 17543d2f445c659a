"""The one way in which a chip's state changes: work out what its lights want, and send what differs from before."""

from ..core import const, refusals
from . import OFF_TRIES, Turns

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..drivers import Driver
    from . import AnOutput, Value
    from .output import Output

DARK = const(0)
ALL_BITS = const(-1)
_LONGEST_NAP_MS = const(20)  # how often a call that waits for the chip looks whether it still has to

chips: "list[Chip]" = []  # every chip that has been built, unless a newer driver has replaced it


class Chip:
    """One chip, with an Output for each of its lights.

    The chip's whole state is one integer: `wanted` is what it should be, and `sent` is what the chip was last given.
    Only a chip's own methods assign those two.
    A subclass for each kind of chip supplies `driver` and send().
    """

    driver: "Driver"
    # A driver can hold back new levels for a while: see Driver.hold(). If this is true, it does that only while the
    # chip runs a fade by itself, so the light counts as `busy` meanwhile.
    is_busy_when_held = False

    def __init__(self, own: tuple, shared: tuple = ()) -> None:
        """`own` has the chip's pins or its bus address. Any older driver that uses one of those is closed.

        `shared` has what other chips may use too, such as a clock pin. Only one of those chips changes at a time.
        """
        self.own = own
        self.shared = shared
        self.outputs: list[Output] = []
        self.turns = Turns()
        self.wanted = DARK
        self.sent: int | None = None  # None while it is unknown: at first, and after a bus fault or Ctrl-C
        self.is_unfinished = False  # true if send() must be called again, even though `wanted` is the same
        self.allowed = ALL_BITS  # the bits of `wanted` that are sent. suspend() clears them to make lights dark.
        self.suspended = self.parked = False
        for other in chips[:]:
            if _overlap(own + shared, other.own) or _overlap(own, other.shared):
                self._replace(other)
            elif _overlap(shared, other.shared):
                self.turns = other.turns
            if other.is_closed() and not other.driver.held_ms() and other in chips:
                chips.remove(other)

    if TYPE_CHECKING:

        def send(self, sent: int | None, wanted: int) -> bool:
            """Take the chip from `sent` towards `wanted`. Return False if the rest has to wait for the hold's end.

            Each chip has its own, such as NCP5623Chip.send() in lights/ncp5623/chip.py.
            """

    def update(self, output: "Output") -> None:
        """Work out `wanted` again, since that light asks for a new code. A chip with several lights combines theirs."""
        self.wanted = output.asked

    def is_waited_for(self) -> bool:
        """Whether the caller should wait for an unfinished send. If a call is queued, that call will finish it."""
        return not self.turns.waiting

    def park(self) -> None:
        """Set a dark chip's pins to steady levels that last through a sleep. A subclass does that, then calls this."""
        self.parked = True

    def unpark(self) -> None:
        """Undo park(), as far as the next send() does not."""

    stay_lit = unpark  # a subclass does here whatever its chip needs in order to stay lit through a sleep

    def change(self, function: "Callable[[AnOutput, Value], None]", output: "AnOutput", value: "Value") -> None:
        """Run function(output, value), which changes the light, and send the result.

        If a callback calls this while the chip is already being changed, the call is queued instead.
        """
        turns = self.turns
        if output.closed:
            raise refusals().closed(output.name)
        if turns.taken:
            turns.queue(function, output, value)
            return
        try:
            turns.take()
            function(output, value)
            self.flush(1 if output.asked else OFF_TRIES)
        finally:
            turns.release()

    # Call flush(), send_some() and rest() only while you have the turn.

    def flush(self, tries: int = 1) -> None:
        """Send what is wanted now. If that has to wait for the chip, callbacks may change the lights meanwhile."""
        while True:
            try:
                while not self.send_some() and self.is_waited_for():
                    self.turns.wait(self._nap_ms)
                return
            except OSError as error:
                tries -= 1
                if not tries:
                    raise self.driver.explained(error)  # noqa: B904 - MicroPython warns at "from"

    def send_some(self) -> bool:
        """Send what the chip can take right now, and return whether that was everything."""
        sent, wanted = self.sent, self.wanted & self.allowed
        if sent != wanted or self.is_unfinished:
            self.sent = None  # if send() raises, the chip's state stays unknown
            self.is_unfinished = not self.send(sent, wanted)
            self.sent = wanted
        return not self.is_unfinished

    def forget(self) -> None:
        """Treat the chip's state as unknown, so that everything is sent again."""
        if not self.parked:
            self.sent = None

    def rest(self) -> None:
        """Send all that is left to send, so that the board can sleep."""
        self.flush(OFF_TRIES)

    def is_closed(self) -> bool:
        """Whether all its lights are closed."""
        return self.first_open(self.outputs).closed

    def first_open(self, outputs: "list[Output]") -> "Output":
        """The first of these that is not closed. If all are closed, change() will refuse whichever this returns."""
        for output in outputs:
            if not output.closed:
                return output
        return outputs[0]

    def start(self, *outputs: "Output") -> None:
        """Make a new chip dark. If it does not answer, its lights are closed, so that suspend() will pass it by."""
        self.outputs.extend(outputs)
        chips.append(self)
        try:
            self.off()
        except OSError:
            self._abandon()
            raise

    def off(self) -> None:
        """Switch all its lights off."""
        self.change(_darken, self.first_open(self.outputs), self.outputs)

    def close(self, outputs: "list[Output]") -> None:
        """Make these lights dark and close them. If that fails they stay open, so that the caller can try again."""
        output = self.first_open(outputs)
        if not output.closed:
            self.change(_close, output, outputs)

    def _nap_ms(self) -> int:
        return min(self.driver.held_ms(), _LONGEST_NAP_MS) if self.is_unfinished and self.is_waited_for() else 0

    def _replace(self, old: "Chip") -> None:
        if old.turns.taken:
            raise refusals().in_mid_change()
        try:
            old.close(old.outputs)
        except OSError:  # if the chip does not answer, the new driver's own first frame will raise that error
            old._abandon()
        chips.remove(old)

    def _abandon(self) -> None:
        """Close its lights without sending anything."""
        for output in self.outputs:
            output.close()


def _overlap(some: tuple, others: tuple) -> bool:
    return any(each in others for each in some)


def _darken(_: "Output", outputs: "list[Output]") -> None:
    for output in outputs:
        output.switch(False)


def _close(output: "Output", outputs: "list[Output]") -> None:
    chip = output.chip
    _darken(output, outputs)
    if outputs is chip.outputs:
        try:
            chip.allowed = DARK  # rest() may wait, and no callback must light the chip meanwhile
            chip.rest()
        finally:
            chip.allowed = DARK if chip.suspended else ALL_BITS
            _darken(output, outputs)
        chip.park()
    else:
        chip.flush(OFF_TRIES)
    for each in outputs:
        each.close()
