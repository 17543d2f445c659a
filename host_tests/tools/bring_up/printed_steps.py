"""Reads a bring-up back from its printed text, as its user does."""

import io
import re
from contextlib import redirect_stdout
from typing import NamedTuple

from onsemi_led_tools.board.check import check
from onsemi_led_tools.bring_up import print_bring_up


class Step(NamedTuple):
    light: str | None
    line: str
    readings: list[dict[str, str]]  # by label: Meter, Expect, If not, and Then for what comes before


class Terminal(io.StringIO):
    def isatty(self):
        return True


def printed(board, stream=io.StringIO):
    with redirect_stdout(stream()) as out:
        print_bring_up(*check(str(board)))
    return out.getvalue()


def steps_in(text):
    steps, light = [], None
    for paragraph in text.split("\n\n"):
        if heading := re.match(r"\n(\w+): \w+\n=", paragraph):
            light = heading[1]
        elif typed := re.match(r"\d+\. +Type +(.*)", paragraph):
            fields = re.findall(r"^    (\w+|If not)  +(.*)", re.sub(r"\n {12,}", " ", paragraph), re.MULTILINE)
            steps.append(Step(light, typed[1], _readings(fields)))
    return steps


def _readings(fields):
    readings, before = [], ""
    for label, words in fields:
        if label == "Then":
            before = words
        elif label == "Meter":
            readings.append({"Then": before, "Meter": words})
            before = ""
        else:
            readings[-1][label] = words
    return readings
