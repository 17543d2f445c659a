"""Shows the LEDs as text: a coloured bar for each light on a terminal, and a plain line for each LED in a pipe."""

from dataclasses import dataclass
from datetime import timedelta
from itertools import groupby

from rich.text import Text

_BAR_CELLS = 20
_WHITE = "#f0e0a0"
_PRIMARIES = ("red", "green", "blue")


@dataclass
class Output:
    """One LED, or one group of LEDs that always match. `full` is its reading at full brightness."""

    light: str
    label: str
    color: str
    unit: str
    full: float

    @property
    def name(self) -> str:
        return f"{self.light} {self.label}".strip()


class Leds:
    def __init__(self, outputs: list[Output]) -> None:
        self._outputs = outputs
        self.values = self._shown = [0.0] * len(outputs)
        # The three LEDs of a colour light share a bar.
        names = [output.light if output.color in _PRIMARIES else output.name for output in outputs]
        self._bars = {name: list(leds) for name, leds in groupby(range(len(outputs)), names.__getitem__)}
        self._name_width = max(map(len, names), default=0)

    def bars(self) -> list[Text]:
        return [self._bar(name, self.values) for name in self._bars]

    def changes(self, values: list[float], plain: bool) -> list[Text]:
        """Lines for what differs from the last call."""
        changed = [led for led, value in enumerate(values) if value != self._shown[led]]
        self._shown = values
        if plain:
            return [
                Text(f"  {self._outputs[led].name}: {values[led]:.2f} {self._outputs[led].unit}") for led in changed
            ]
        return [self._bar(name, values) for name, leds in self._bars.items() if set(leds) & set(changed)]

    def _bar(self, name: str, values: list[float]) -> Text:
        """A light's bar. Its length is the brightness as the eye sees it, and its colour is the light's."""
        leds = self._bars[name]
        first = self._outputs[leds[0]]
        share = min(1, max(values[led] for led in leds) / first.full)
        cells = max(1, round(_lightness(share) * _BAR_CELLS)) if share else 0
        if first.color in _PRIMARIES:
            by_color = {self._outputs[led].color: values[led] for led in leds}
            currents = [by_color[color] for color in _PRIMARIES]
            color = _mixed(currents)
            figures = Text(" ".join(f"{ma:6.2f}" for ma in currents) + f" {first.unit}")
            if share:
                figures.append_tokens([("  ", None), ("██", color), (f" {color}", None)])
        else:
            color, figures = _WHITE, Text(f"{values[leds[0]]:6.2f} {first.unit}")
        bar = [("█" * cells, color), ("·" * (_BAR_CELLS - cells), "dim")]
        return Text.assemble(f"  {name:<{self._name_width}} ", *bar, " ", figures)


def progress_line(now_ns: int, end_ns: int) -> str:
    now, end = (timedelta(seconds=ns // 10**9) for ns in (now_ns, end_ns))
    return f"  {100 * now_ns // end_ns} %: {now} of {end}"


def _lightness(share: float) -> float:
    """CIE 1976 L*, from 0 to 1."""
    return 1.16 * share ** (1 / 3) - 0.16 if share > 216 / 24389 else share * 24389 / 2700


def _mixed(currents: list[float]) -> str:
    """The sRGB colour, at full brightness, that red, green and blue currents mix to. Equal currents give white."""
    shares = [ma / (max(currents) or 1) for ma in currents]
    encoded = [1.055 * share ** (1 / 2.4) - 0.055 if share > 0.0031308 else 12.92 * share for share in shares]
    return "#" + "".join(f"{round(255 * value):02x}" for value in encoded)
