"""Reports what the LEDs and the wires do."""

from ..portable.bench import Bench
from ..portable.clock import MS, Clock, Countdown
from ..portable.heap import unlocked
from ..portable.models.model import Model
from ..portable.wire import Wire
from .link import GLIMPSE_NS, report

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_GLANCE_NS = 99 * MS  # a person would see a level that lasts 100 ms
_FRAME_NS = 30 * MS


class _Light:
    def __init__(self, clock: Clock, model: Model, on_glance: "Callable[[_Light], None]") -> None:
        self.model = model
        self.shown = self.latest = model.readings()
        self.moved_by_callback = False
        self.changed_ns = 0
        self.is_settled = True  # false after a short flash, until the light's next line is printed
        # The brightest readings since the light's last line, and since the live bars were last drawn.
        self.peak = self.peak_in_frame = self.shown
        # One for each LED, which runs out when that LED's level has lasted 100 ms.
        self.glances = [Countdown(clock, lambda: on_glance(self)) for _ in self.latest]


class Lights:
    """Decides which of the LEDs' levels get a printed line.

    A terminal also has live bars. They show an effect as it runs, so there the effect's levels get no lines.
    """

    def __init__(self, bench: Bench, names: "list[str]", has_bars: bool) -> None:
        self.running = False  # whether the user's code is running, which it is not at the idle REPL
        self._clock = bench.clock
        self._timers = bench.mcu.timers
        self._has_bars = has_bars
        self._lights = [_Light(bench.clock, bench[name], self._lasted) for name in names]
        self._framed_ns = 0
        bench.circuit.led_watchers.append(self._changed)
        if has_bars:
            self._clock.on_sleep = self._before_sleep
        outputs = [
            (model.name, label, color, model.unit, model.full[index])
            for model in [light.model for light in self._lights]
            for index, (label, color) in enumerate(model.outputs)
        ]
        report("outputs", outputs)

    def readings(self) -> "list[float]":
        return [value for light in self._lights for value in light.model.readings()]

    def show(self) -> None:
        with unlocked:
            in_effect = self._has_bars and self._timers.running
            self._show([light for light in self._lights if not (in_effect and light.moved_by_callback)])

    def show_all(self) -> None:
        self._show(self._lights)

    def frame(self) -> None:
        """Report the readings for the live bars, if it is time to draw them again."""
        if self._clock.now_ns - self._framed_ns >= _FRAME_NS:
            self._framed_ns = self._clock.now_ns
            report("frame", [value for light in self._lights for value in self._for_bar(light)])

    def _for_bar(self, light: _Light) -> "tuple[float, ...]":
        """The readings for a light's bar. A flash that began and ended since the last drawing shows in this one."""
        readings = max(light.latest, light.peak_in_frame, key=sum)
        light.peak_in_frame = ()
        return readings

    def _show(self, lights: "list[_Light]") -> None:
        changed = [light for light in lights if light.shown != light.model.readings()]
        for light in lights:
            light.shown = light.peak = light.model.readings()
            light.is_settled = True
        if changed:
            self._report()

    def _report(self) -> None:
        report("show", [value for light in self._lights for value in light.shown])

    def _show_flash(self, light: _Light) -> None:
        """Print a flash that has just ended: a line for its peak, and a line for the level that the light went back to.

        In a quick series of flashes, only the first is printed.
        """
        if light.is_settled and self.running and not (self._has_bars and light.moved_by_callback):
            for readings in (light.peak, light.latest):
                light.shown = readings
                self._report()
        light.peak, light.is_settled = light.shown, False

    def _before_sleep(self, ns: int) -> None:
        if self.running and ns >= _GLANCE_NS:
            self.show()

    def _changed(self, model: Model) -> None:
        readings = model.readings()
        for light in self._lights:
            if light.model is model and readings != light.latest:
                if self._clock.now_ns - light.changed_ns >= GLIMPSE_NS:
                    light.peak = max(light.peak, light.latest, key=sum)
                    if light.changed_ns > self._framed_ns:
                        light.peak_in_frame = max(light.peak_in_frame, light.latest, key=sum)
                for led, reading in enumerate(readings):
                    if reading != light.latest[led]:
                        light.glances[led].start(_GLANCE_NS)
                light.changed_ns = self._clock.now_ns
                light.latest, light.moved_by_callback = readings, self._clock.in_callback
                if light.latest == light.shown != light.peak:
                    self._show_flash(light)

    def _lasted(self, light: _Light) -> None:
        if self.running and not self._has_bars:
            self._show([light])


def trace(bench: Bench, lights: Lights) -> None:
    """Report every change, for a plot or a VCD file."""
    clock = bench.clock

    def watch(pin: int, wire: Wire) -> None:
        wire.listeners.insert(0, lambda: report("wire", clock.now_ns, pin, wire.duty, wire.freq, wire.settles_ns))
        report("wire", 0, pin, wire.duty, 0, 0)

    def frame(pins: "tuple[int, int]", header: int, data: bytes, acked: int, freq: int) -> None:
        report("i2c", clock.now_ns, pins, header, list(data), acked, freq)

    bench.circuit.led_watchers.append(lambda _: report("leds", clock.now_ns, lights.readings()))
    bench.circuit.frame_watchers.append(frame)
    for pin, wire in bench.circuit.wires.items():
        watch(pin, wire)
