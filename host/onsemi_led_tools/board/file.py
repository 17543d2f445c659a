"""Reads a board file as data. It is never run."""

import ast
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from onsemi_led_sim.source.decoding import decode

from ..errors import ToolError, nearest
from ..files import shipped_boards
from .slips import unquoted_slip

_MAX_BYTES = 64 * 1024
_SYNTAX_HINT = "Check its commas, brackets and quotes, and write numbers as 48_000."
_TOO_LARGE = "this number is far too large for any value of a board file."
_NAMES = ("MCU", "I2C", "LIGHTS")

BUS_DEFAULTS = {"id": 0, "freq": 400_000}


@dataclass
class Board:
    path: Path
    text: str  # decoded, with Unix line ends
    mcu: Any
    i2c: Any  # as in the file: a dict, a list of them, or None
    lights: Any

    @property
    def buses(self) -> list[dict[str, int]]:
        """Every I2C bus of a checked board, with its defaults filled in. The first is the global `i2c`."""
        listed = [self.i2c] if isinstance(self.i2c, dict) else self.i2c or []
        return [BUS_DEFAULTS | bus for bus in listed]

    def rewritten(self) -> str:
        """A board file made from the values, for a simulated board: none of the user's text runs on the host."""
        bus = f"I2C = {self.i2c!a}\n" if self.i2c else ""
        return f"MCU = {self.mcu!a}\n{bus}LIGHTS = {self.lights!a}\n"


def read_board(name_or_file: str) -> Board:
    path = _locate(name_or_file)
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise ToolError(f"cannot read {path}: {error.strerror}") from error
    if len(data) > _MAX_BYTES:
        raise ToolError(f"{path} is over 64 KiB, which is too large for a board file")
    text = decode(data)
    values = _assignments(text, path)
    return Board(path, text, values.get("MCU"), values.get("I2C"), values.get("LIGHTS"))


def _locate(name_or_file: str) -> Path:
    shipped = shipped_boards()
    if name_or_file.lower() in shipped:
        return shipped[name_or_file.lower()]
    path = Path(name_or_file)
    if path.suffix or len(path.parts) > 1 or path.is_file():
        return path
    raise ToolError(f"there is no board or file named {name_or_file!r}. {nearest(name_or_file, shipped)}")


def _assignments(text: str, path: Path) -> dict[str, Any]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(text)
    except SyntaxError as error:
        words = _TOO_LARGE if "integer string conversion" in error.msg else f"{error.msg}. {_SYNTAX_HINT}"
        fault = _slip_in(text, error.lineno or 1) or words
        raise ToolError(f"{path}, line {error.lineno or 1}: {fault}") from error
    except (ValueError, RecursionError, MemoryError) as error:
        raise ToolError(f"{path} is not a board file: it cannot be read as Python text") from error
    for node in ast.walk(tree):  # Python could neither print such a number in a message, nor make a float of it
        if isinstance(node, ast.Constant) and isinstance(node.value, int) and node.value.bit_length() > 64:
            raise ToolError(f"{path}, line {node.lineno}: {_TOO_LARGE}")
    values = {}
    for statement in tree.body:
        where = f"{path}, line {statement.lineno}"
        match statement:
            case ast.Expr(value=ast.Constant(value=str())):
                pass
            case ast.Assign(targets=[ast.Name(id=name)], value=value):
                if name not in _NAMES:
                    raise ToolError(f"{where}: unknown name {name}. {nearest(name, _NAMES)}")
                if name in values:
                    raise ToolError(f"{where}: {name} is set twice. Keep one.")
                if isinstance(value, ast.Tuple) and len(value.elts) == 1:
                    comma = f"the comma after {name}'s value makes it a tuple. Remove that comma."
                    raise ToolError(f"{path}, line {value.end_lineno}: {comma}")
                values[name] = _literal(value, text, path)
            case _:
                raise ToolError(f"{where}: a board file is data only. Keep just MCU, I2C and LIGHTS.")
    return values


def _slip_in(text: str, line_number: int) -> str | None:
    return unquoted_slip("".join(text.split("\n")[line_number - 1 : line_number]))


def _literal(node: ast.expr, text: str, path: Path) -> Any:
    where = f"{path}, line {node.lineno}"
    try:
        if isinstance(node, ast.List):
            return [_literal(item, text, path) for item in node.elts]
        if not isinstance(node, ast.Dict):
            return ast.literal_eval(node)
        entries: dict[Any, Any] = {}
        for key_node, value_node in zip(node.keys, node.values, strict=True):
            key = ast.literal_eval(key_node or node)
            if key in entries:
                raise ToolError(f"{path}, line {value_node.lineno}: {key!r} is there twice. Rename or remove one.")
            entries[key] = _literal(value_node, text, path)
        return entries
    except (ValueError, TypeError, RecursionError) as error:
        fault = _slip_in(text, node.lineno) or "a board file is data only. Write a plain number or a quoted string."
        raise ToolError(f"{where}: {fault}") from error
