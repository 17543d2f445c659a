"""Runs of `onsemi-led design` that the tests share."""

import csv
import json

from typer.testing import CliRunner

from onsemi_led_tools.design import app

LCD = "ncp5008 --vbat 3.6 --vload 10.5"
# Where an option is given twice, the last counts.
PANEL = "ncs29001 --vin 24 --vout 100 --current 200mA --fsw 250kHz"
# Made up for the tests: the datasheet has no values for these.
UNKNOWNS = {"esr": 0.05, "rled": 30, "gi": 4, "iramp": 20, "ioff": 5e-6, "rea": 10e6}
FULL_PANEL = PANEL + "".join(f" --{name} {value}" for name, value in UNKNOWNS.items())


def run(command, *more):
    result = CliRunner().invoke(app, [*command.split(), *map(str, more)], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def design(command):
    result = run(command, "--json")
    assert not result.stderr
    return json.loads(result.stdout)


def read_bom(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def figures(command):
    """The chosen parts and the results, by name."""
    sheet = design(command)
    return {name: part["chosen"] for name, part in sheet["parts"].items()} | sheet["results"]
