"""Writes a trace as a logic analyser would have captured it."""

import heapq
import io
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, count
from pathlib import Path

from vcd import VCDWriter

from ..board.file import Board
from .trace import Frame, Trace, WireState

_WRITER = "onsemi-led sim"
_TICK_NS = 100
_SIGNALS = {"cs": "nCS", "clk": "CLK", "pwm": "PWM", "stby": "STBY", "enable": "EN"}

_Edge = tuple[int, str, int]  # ns, signal, level


def vcd_bytes(trace: Trace, board: Board) -> bytes:
    end_ns = trace.end_ns + 100 * _TICK_NS  # a decoder needs samples after the last stop condition
    initial: dict[str, int] = {}
    streams: list[Iterator[_Edge]] = []
    for index, bus in enumerate(board.buses):
        sda, scl = (f"{name}{bus['id'] if index else ''}" for name in ("SDA", "SCL"))
        initial |= {sda: 1, scl: 1}
        frames = [frame for frame in trace.frames if frame.pins == [bus["sda"], bus["scl"]]]
        streams.append(chain.from_iterable(map(partial(_i2c_edges, sda, scl), frames)))
    for light, entry in board.lights.items():
        for key, signal in _SIGNALS.items():
            if entry.get(key) is not None:
                states = trace.wires[entry[key]]
                initial[f"{light}_{signal}"] = int(states[0].duty)
                streams.append(_wire_edges(f"{light}_{signal}", states, end_ns))
    text = io.StringIO()
    writer = VCDWriter(text, timescale=f"{_TICK_NS} ns", date="", version=_WRITER)
    variables = {name: writer.register_var("board", name, "wire", 1, level) for name, level in initial.items()}
    for ns, name, level in heapq.merge(*streams, key=lambda edge: edge[0]):
        writer.change(variables[name], ns // _TICK_NS, level)
    writer.close(end_ns // _TICK_NS)
    return text.getvalue().encode()


def holds_a_trace(path: Path) -> bool:
    """Whether vcd_bytes() made this file, whatever its name."""
    with suppress(OSError), path.open("rb") as file:
        return f"$version {_WRITER} $end".encode() in file.read(200)
    return False


def _wire_edges(name: str, states: list[WireState], end_ns: int) -> Iterator[_Edge]:
    for state, until in zip(states, [state.ns for state in states[1:]] + [end_ns], strict=True):
        until = min(until, end_ns)
        if not state.freq:
            if state.ns < until:
                yield state.ns, name, int(state.duty)
            continue
        period = 1_000_000_000 // state.freq
        for start in range(state.ns, until, period):
            yield start, name, 1
            if start + round(state.duty * period) < until:
                yield start + round(state.duty * period), name, 0


def _i2c_edges(sda: str, scl: str, frame: Frame) -> Iterator[_Edge]:
    quarters = (frame.ns + quarter * 250_000_000 // frame.freq for quarter in count(1))
    bits = []
    for index, byte in enumerate([frame.header, *frame.data][: frame.acked + 2]):
        ends_a_read = frame.header & 1 and 0 < index == len(frame.data)
        bits += [byte >> place & 1 for place in range(7, -1, -1)] + [int(index > frame.acked or ends_a_read)]
    moves = [(sda, 0), (sda, 0), (scl, 0)]  # start
    for bit in bits:
        moves += [(sda, bit), (scl, 1), (scl, 1), (scl, 0)]
    moves += [(sda, 0), (scl, 1), (scl, 1), (sda, 1)]  # stop
    for (name, level), ns in zip(moves, quarters, strict=False):
        yield ns, name, level
