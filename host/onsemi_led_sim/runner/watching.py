"""Reports what the LEDs and the wires do."""

from ..bench import Bench
from ..clock import MS, Clock, Countdown
from ..heap import unlocked
from ..models.model import Model
from ..wire import Wire
from .link import report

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
        self.glance = Countdown(clock, lambda: on_glance(self))  # runs out when a level has lasted


class Lights:
    """Decides which levels are worth a line. Live bars show an effect's, so beside them those get none."""

    def __init__(self, bench: Bench, names: "list[str]", has_bars: bool) -> None:
        self.running = False  # at the idle REPL nothing is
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
        """Feed the live bars."""
        if self._clock.now_ns - self._framed_ns >= _FRAME_NS:
            self._framed_ns = self._clock.now_ns
            report("frame", self.readings())

    def _show(self, lights: "list[_Light]") -> None:
        changed = [light for light in lights if light.shown != light.model.readings()]
        for light in changed:
            light.shown = light.model.readings()
        if changed:
            report("show", [value for light in self._lights for value in light.shown])

    def _before_sleep(self, ns: int) -> None:
        if self.running and ns >= _GLANCE_NS:
            self.show()

    def _changed(self, model: Model) -> None:
        for light in self._lights:
            if light.model is model and model.readings() != light.latest:
                light.latest, light.moved_by_callback = model.readings(), self._clock.in_callback
                light.glance.start(_GLANCE_NS)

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
