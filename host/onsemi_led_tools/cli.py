"""The command line."""

import gc
import io
import sys
from pathlib import Path
from typing import Annotated, TextIO

import typer

from .board.check import Findings
from .board.check import check as check_board
from .board.file import Board
from .board.show import list_boards, print_board, print_wiring
from .bring_up import print_bring_up
from .design import app as design_app
from .errors import ToolError
from .files import BOARD_FILE, shipped_boards
from .flash.image import write_image
from .flash.install import flash_board
from .project import DEFAULT_BOARD, board_file_in, folder_of, own_files
from .sim.command import run_sim

app = typer.Typer(
    help="Simulate, check, flash and design for onsemi's LED drivers.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

app.add_typer(design_app, name="design")

_BOARD_HELP = "A shipped board, or your own file. By default it is your project's led_board.py, or else the Pico's."
BoardOption = Annotated[str | None, typer.Option("--board", metavar="NAME_OR_FILE", help=_BOARD_HELP)]
_INSTALL_HELP = "A shipped board, or your own file. By default it is your project's led_board.py."
BoardToInstall = Annotated[str | None, typer.Option("--board", metavar="NAME_OR_FILE", help=_INSTALL_HELP)]
BoardArgument = Annotated[str | None, typer.Argument(metavar="[NAME_OR_FILE]", help="The same as --board.")]
OwnFiles = Annotated[
    list[Path] | None, typer.Argument(metavar="[FILE_OR_FOLDER]...", help="Your own files to install, such as main.py.")
]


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
    board: BoardOption = None,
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
    force: Annotated[bool, typer.Option("--force", help="Let --plot and --vcd replace a file.")] = False,
    fast: Annotated[bool, typer.Option("--fast", help="On a terminal too, let sleeps take no real time.")] = False,
    allow_network: Annotated[
        bool, typer.Option("--allow-network", help="Let the program's sockets leave this computer.")
    ] = False,
) -> None:
    """Boot the firmware against chip models. With no code, open its REPL."""
    checked, _ = _checked(board, script.parent if script else Path(), sys.stderr)
    options = (duration, press, volts, setup, plot, vcd, force, fast, allow_network)
    raise typer.Exit(run_sim(checked, script, code, *options))


@app.command()
def check(named: BoardArgument = None, board: BoardOption = None) -> None:
    """Check a board file, and print its wiring, parts and current ranges."""
    print_wiring(*_checked(_either(named, board)))


@app.command("bring-up")
def bring_up(named: BoardArgument = None, board: BoardOption = None) -> None:
    """Print what to type, where to measure and what to expect, for a board's first power-up."""
    print_bring_up(*_checked(_either(named, board)))


@app.command()
def boards(name: Annotated[str | None, typer.Argument(help="The board whose file to print.")] = None) -> None:
    """List the shipped boards, or print one's file to start from."""
    if name is None:
        list_boards()
    else:
        print_board(name)


@app.command()
def flash(
    paths: OwnFiles = None,
    board: BoardToInstall = None,
    port: Annotated[str, typer.Option(metavar="DEVICE", help="Any device name that mpremote takes.")] = "auto",
    strict: Annotated[
        bool,
        typer.Option("--strict", help="Exit with 1 unless your board file's lights come up, and no module is missing."),
    ] = False,
    library: Annotated[
        bool, typer.Option("--library", help="Install only the drivers and your files, with no board file or boot.py.")
    ] = False,
) -> None:
    """Install the drivers, a board file and any files that you name on a board that runs MicroPython."""
    if library and (board is not None or any(path.name == BOARD_FILE for path in paths or [])):
        raise ToolError("--library installs no board file. Leave out either --library or the board file.")
    folder, own = folder_of(paths or []), own_files(paths or [])
    if library:
        print("Board: none, because of --library")
    chosen, is_fallback = (None, False) if library else _to_install(board, folder)
    flash_board(chosen, port, own, is_fallback, folder, strict)


@app.command()
def image(
    micropython: Annotated[Path, typer.Option(metavar="STOCK.uf2", help="MicroPython for the Pico or Pico W.")],
    output: Annotated[Path, typer.Option("-o", metavar="OUT.uf2", help="The new file to write.")],
    paths: OwnFiles = None,
    board: BoardToInstall = None,
) -> None:
    """Make one UF2 of MicroPython, the drivers, a board file and any files that you name, for a Pico."""
    folder = folder_of(paths or [])
    chosen, is_fallback = _to_install(board, folder)
    write_image(chosen, micropython, output, own_files(paths or []), folder, is_fallback)


def _to_install(given: str | None, folder: Path) -> tuple[Board, bool]:
    """The board, and whether it is only the fallback for a project that has none."""
    if given is None and board_file_in(folder) is None:
        return check_board(DEFAULT_BOARD)[0], True
    return _checked(given, folder)[0], False


def _either(argument: str | None, option: str | None) -> str | None:
    if None not in (argument, option):
        raise ToolError("name the board once, with or without --board")
    return option if argument is None else argument


def _checked(given: str | None, folder: Path = Path(), out: TextIO | None = None) -> tuple[Board, Findings]:
    """Say which board it is: the given one, that of the project in `folder`, or the default."""
    own = board_file_in(folder) if given is None else None
    board, findings = check_board(str(own or DEFAULT_BOARD) if given is None else given)
    name = board.path.stem if board.path in shipped_boards().values() else str(board.path)
    reason = ", since there is no led_board.py" if given is None and not own else ""
    print(f"Board: {name}{reason}", file=out, flush=True)
    for warning in findings.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    return board, findings


def main() -> None:
    gc.freeze()  # the drivers collect before each import, and would go through all of our libraries each time
    if isinstance(sys.stdout, io.TextIOWrapper):  # a Windows pipe cannot take every character that a program prints
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app()
    except ToolError as error:
        for line in str(error).splitlines():
            print(f"error: {line}", file=sys.stderr)
        if error.advice:
            print(f"\n{error.advice}", file=sys.stderr)
        sys.exit(1)
