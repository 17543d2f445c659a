"""Shows the models' LEDs: coloured bars on a terminal, plain lines when piped."""

from dataclasses import dataclass

from rich.text import Text

from onsemi_led.core import FULL, root_of

_BAR_CELLS = 24
_STYLES = {"red": "#ff4040", "green": "#30d030", "blue": "#4080ff", "white": "#f0e0a0"}


@dataclass
class Output:
    light: str
    label: str
    color: str
    unit: str
    full: float

    @property
    def name(self) -> str:
        return f"{self.light} {self.label}".strip()

    def line(self, value: float, name_width: int) -> Text:
        """The bar is as long as the LED looks bright."""
        lightness = (116 * root_of(min(1, value / self.full)) / FULL - 16) / 100
        cells = max(1, round(lightness * _BAR_CELLS)) if value else 0
        return Text.assemble(
            f"  {self.name:<{name_width}} ",
            ("█" * cells, _STYLES[self.color]),
            ("·" * (_BAR_CELLS - cells), "dim"),
            f" {value:7.2f} {self.unit}",
        )


class Leds:
    def __init__(self, outputs: list[Output]) -> None:
        self.outputs = outputs
        self.values = self._shown = [0.0] * len(outputs)
        self._name_width = max((len(output.name) for output in outputs), default=0)

    def all_bars(self) -> Text:
        pairs = zip(self.outputs, self.values, strict=True)
        return Text("\n").join(output.line(value, self._name_width) for output, value in pairs)

    def changes(self, plain: bool) -> list[Text]:
        """One line for each LED that differs from the last time."""
        lines = [
            Text(f"  {output.name}: {value:.2f} {output.unit}") if plain else output.line(value, self._name_width)
            for output, value, shown in zip(self.outputs, self.values, self._shown, strict=True)
            if value != shown
        ]
        self._shown = self.values
        return lines
