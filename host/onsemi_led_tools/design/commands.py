"""The commands and their options. Each imports its calculator when run, so that other commands start no slower."""

from pathlib import Path
from typing import Annotated, Any

import typer

from onsemi_led.core.ncs29001 import GROUNDED_V_FBP

from ..errors import ToolError
from ..pictures import require_picture
from .bom import require_bom, write_bom
from .report import report
from .sheet import Sheet
from .values import FRACTION, UNITS, read

app = typer.Typer(
    help="Choose the parts around a chip. Type values as 30mA, 0.03, 4k7, 22uH or 250kHz.",
    no_args_is_help=True,
    context_settings={"token_normalize_func": str.lower},  # NCP5608 too, as in a board file
)

_CHOICES = "Design choices (the defaults are ours)"
_UNKNOWNS = "Values from your parts and the full datasheet (no defaults)"

Json = Annotated[bool, typer.Option("--json", help="Print only JSON, in SI units.")]
Schematic = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Draw the whole circuit into this new SVG, PNG or PDF file.")
]
Bom = Annotated[Path | None, typer.Option(metavar="FILE", help="List the parts in this new CSV file, for an order.")]


def _option(name: str, unit: str, text: str, panel: str | None = None) -> Any:
    def parser(typed: object) -> float:
        return read(name, str(typed), unit)

    return typer.Option(name, parser=parser, metavar=UNITS[unit].metavar, help=text, rich_help_panel=panel)


def _chip(context: typer.Context) -> str:
    """The alias that was typed."""
    return str(context.info_name).upper()


def _require_new_files(schematic: Path | None, bom: Path | None) -> None:
    if schematic:
        require_picture(schematic, option="--schematic")
    if bom:
        require_bom(bom)


def _deliver(sheet: Sheet, schematic: Path | None, bom: Path | None, as_json: bool) -> None:
    _require_new_files(schematic, bom)  # each is checked before any is written
    if schematic:
        from .schematic import draw

        draw(sheet).save(schematic)
    if bom:
        write_bom(sheet, bom)
    report(sheet, as_json)


@app.command("ncp5009")
@app.command("ncp5008")
def ncp5008(
    context: typer.Context,
    current: Annotated[float, _option("--current", "A", "LED current at step 7.")],
    vbat: Annotated[float, _option("--vbat", "V", "The supply, at its highest.")],
    vload: Annotated[float, _option("--vload", "V", "Across the LED string.")],
    efficiency: Annotated[float, _option("--efficiency", FRACTION, "For the current's estimate.", _CHOICES)] = 0.8,
    schematic: Schematic = None,
    bom: Bom = None,
    as_json: Json = False,
) -> None:
    """r_ref and the seven steps."""
    from .ncp5008 import design

    _deliver(design(_chip(context), current, vbat, vload, efficiency), schematic, bom, as_json)


@app.command()
def ncp5608(
    backlight: Annotated[float, _option("--backlight", "A", "One backlight LED at code 30.")],
    flash: Annotated[float | None, _option("--flash", "A", "One flash LED at code 100, if there is a flash.")] = None,
    schematic: Schematic = None,
    bom: Bom = None,
    as_json: Json = False,
) -> None:
    """r_backlight, r_flash and the 500 mA budget."""
    from .ncp5608 import design

    _deliver(design(backlight, flash), schematic, bom, as_json)


@app.command("ncp5623c")
@app.command("ncp5623b")
def ncp5623(
    context: typer.Context,
    current: Annotated[float, _option("--current", "A", "One LED at step 30.")],
    schematic: Schematic = None,
    bom: Bom = None,
    as_json: Json = False,
) -> None:
    """r_set and the step table. This chip is reported as discontinued."""
    from .ncp5623 import design

    _deliver(design(_chip(context), current), schematic, bom, as_json)


@app.command()
def ncs29001(
    context: typer.Context,
    vin: Annotated[float, _option("--vin", "V", "At the inductor. A design holds for one voltage.")],
    vout: Annotated[float, _option("--vout", "V", "The LED string plus the feedback voltage.")],
    current: Annotated[float, _option("--current", "A", "The string's, while PWM is high.")],
    fsw: Annotated[float, _option("--fsw", "Hz", "Switching frequency.")],
    vfbp: Annotated[float, _option("--vfbp", "V", "Feedback voltage. All but 0.8 take a divider.")] = GROUNDED_V_FBP,
    inductor: Annotated[float | None, _option("--inductor", "H", "Use this one.", _CHOICES)] = None,
    inductor_margin: Annotated[
        float, _option("--inductor-margin", FRACTION, "Below the largest for discontinuous conduction.", _CHOICES)
    ] = 0.25,
    ripple: Annotated[float | None, _option("--ripple", "V", "Peak to peak; else 0.5 % of --vout.", _CHOICES)] = None,
    ovp: Annotated[float | None, _option("--ovp", "V", "Over-voltage trip; else 20 % over --vout.", _CHOICES)] = None,
    r_bottom: Annotated[float, _option("--r-bottom", "ohm", "Lower resistor of each divider.", _CHOICES)] = 10_000,
    fp2: Annotated[float | None, _option("--fp2", "Hz", "Compensator's second pole; else fsw / 2.", _CHOICES)] = None,
    esr: Annotated[float | None, _option("--esr", "ohm", "The output capacitor's ESR.", _UNKNOWNS)] = None,
    rled: Annotated[float | None, _option("--rled", "ohm", "The whole string's dynamic resistance.", _UNKNOWNS)] = None,
    gi: Annotated[float | None, _option("--gi", "", "Gain of the current-sense amplifier.", _UNKNOWNS)] = None,
    iramp: Annotated[float | None, _option("--iramp", "A/s", "Slope of the ramp current.", _UNKNOWNS)] = None,
    ioff: Annotated[float | None, _option("--ioff", "A", "Offset of the ramp current.", _UNKNOWNS)] = None,
    rea: Annotated[float | None, _option("--rea", "ohm", "Error amplifier's output resistance.", _UNKNOWNS)] = None,
    plot: Annotated[Path | None, typer.Option(help="Draw the control-to-output Bode plot into this new file.")] = None,
    schematic: Schematic = None,
    bom: Bom = None,
    as_json: Json = False,
) -> None:
    """The boost converter, its protection and its compensation."""
    from .ncs29001 import Request, design, plot_bode

    if plot:
        require_picture(plot)
        _require_new_files(schematic, bom)
        if schematic and plot.resolve() == schematic.resolve():
            raise ToolError(f"--plot and --schematic both name {plot}: give each its own file")
    outputs = ("plot", "schematic", "bom", "as_json")
    sheet = design(Request(**{name: value for name, value in context.params.items() if name not in outputs}))
    if plot:
        plot_bode(sheet, plot)
    _deliver(sheet, schematic, bom, as_json)
