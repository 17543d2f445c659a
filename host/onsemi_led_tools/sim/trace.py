"""The record of a simulated run, for a plot or a VCD file."""

from collections import defaultdict
from typing import Any, NamedTuple

from .display import Output


class WireState(NamedTuple):
    ns: int
    duty: float
    freq: int  # 0 for a static level


class Frame(NamedTuple):
    ns: int
    pins: list[int]  # SDA and SCL
    header: int  # the address byte, whose lowest bit is 1 for a read
    data: list[int]
    acked: int  # how many data bytes were acknowledged, or -1 if the address was not
    freq: int


class Trace:
    def __init__(self) -> None:
        self.outputs: list[Output] = []
        self.leds: list[tuple[int, list[float]]] = []
        self.wires: dict[int, list[WireState]] = defaultdict(list)
        self.frames: list[Frame] = []
        self.end_ns = 0

    def take(self, kind: str, details: list[Any]) -> None:
        if kind == "outputs":
            self.outputs = [Output(*output) for output in details[0]]
            self.leds.append((0, [0.0] * len(self.outputs)))
        elif kind == "leds" and details[1] != self.leds[-1][1]:
            self.leds.append((details[0], details[1]))
        elif kind == "wire":
            ns, pin, duty, freq, settles_ns = details
            states = self.wires[pin]
            state = WireState(max(ns, settles_ns), duty, freq)
            while len(states) > 1 and states[-1].ns >= state.ns:  # that duty was replaced before it took effect
                states.pop()
            states.append(state)
        elif kind == "i2c":
            self.frames.append(Frame(*details))
        elif kind == "end":
            self.end_ns = details[0]
