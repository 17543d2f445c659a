"""The command line."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from .board.check import Findings
from .board.check import check as check_board
from .board.file import Board
from .board.show import list_boards, print_board, print_wiring
from .design import app as design_app
from .errors import ToolError
from .flash.image import write_image
from .flash.install import flash_board
from .sim.command import run_sim

app = typer.Typer(
    help="Simulate, check, flash and design for onsemi's LED drivers.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

app.add_typer(design_app, name="design")

BoardOption = Annotated[str, typer.Option("--board", metavar="NAME_OR_FILE", help="A shipped board, or your own file.")]


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version  # slow to import

        print("onsemi-led", version("onsemi-led"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    pass


@app.command()
def sim(
    script: Annotated[Path | None, typer.Argument(help="A program to run after boot.")] = None,
    board: BoardOption = "pico",
    code: Annotated[str | None, typer.Option("-c", metavar="CODE", help="Code to run after boot.")] = None,
    duration: Annotated[
        str | None, typer.Option("--for", metavar="TIME", help="End after this much of the board's time, such as 10s.")
    ] = None,
    press: Annotated[
        list[str] | None,
        typer.Option(metavar="PIN@TIME", help="Hold a pin low for 100 ms, such as 14@1.5s. May be repeated."),
    ] = None,
    volts: Annotated[
        list[str] | None,
        typer.Option(metavar="PIN=VOLTS", help="What an ADC finds, such as 26=1.65 or 26=3.3@2s. May be repeated."),
    ] = None,
    setup: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Python to run before boot, which wires more to `bench`.")
    ] = None,
    plot: Annotated[Path | None, typer.Option(help="Draw each LED's current over time into this new file.")] = None,
    vcd: Annotated[Path | None, typer.Option(help="Write the pins' signals into this new file.")] = None,
    fast: Annotated[bool, typer.Option("--fast", help="On a terminal too, let sleeps take no real time.")] = False,
    allow_network: Annotated[
        bool, typer.Option("--allow-network", help="Let the program's sockets leave this computer.")
    ] = False,
) -> None:
    """Boot the firmware against chip models. With no code, open its REPL."""
    checked, _ = _checked(board)
    raise typer.Exit(run_sim(checked, script, code, duration, press, volts, setup, plot, vcd, fast, allow_network))


@app.command()
def check(board: Annotated[str, typer.Argument(metavar="NAME_OR_FILE")]) -> None:
    """Check a board file, and print its wiring and current ranges."""
    print_wiring(*_checked(board))


@app.command()
def boards(name: Annotated[str | None, typer.Argument(help="The board whose file to print.")] = None) -> None:
    """List the shipped boards, or print one's file to start from."""
    if name is None:
        list_boards()
    else:
        print_board(name)


@app.command()
def flash(
    board: BoardOption = "pico",
    port: Annotated[str, typer.Option(metavar="DEVICE", help="Any device name that mpremote takes.")] = "auto",
) -> None:
    """Install the drivers and a board file on a board that runs MicroPython. Your own files stay."""
    checked, _ = _checked(board)
    flash_board(checked, port)


@app.command()
def image(
    micropython: Annotated[Path, typer.Option(metavar="STOCK.uf2", help="MicroPython for the Pico or Pico W.")],
    output: Annotated[Path, typer.Option("-o", metavar="OUT.uf2", help="The new file to write.")],
    board: BoardOption = "pico",
) -> None:
    """Make one UF2 of MicroPython, the drivers and a board file. It replaces all of a Pico's files."""
    checked, _ = _checked(board)
    write_image(checked, micropython, output)


def _checked(name_or_file: str) -> tuple[Board, Findings]:
    board, findings = check_board(name_or_file)
    for warning in findings.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    return board, findings


def main() -> None:
    try:
        app()
    except ToolError as error:
        for line in str(error).splitlines():
            print(f"error: {line}", file=sys.stderr)
        if error.advice:
            print(f"\n{error.advice}", file=sys.stderr)
        sys.exit(1)
