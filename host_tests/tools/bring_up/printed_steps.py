"""Reads a bring-up back from its printed text, as its user does."""

import io
import re
from contextlib import redirect_stdout
from typing import NamedTuple

from onsemi_led_tools.board.check import check
from onsemi_led_tools.bring_up import print_bring_up


class Field(NamedTuple):
    light: str | None
    label: str
    words: str


class Terminal(io.StringIO):
    def isatty(self):
        return True


def printed(board, stream=io.StringIO):
    with redirect_stdout(stream()) as out:
        print_bring_up(*check(str(board)))
    return out.getvalue()


def fields_in(text, has_dac=False):
    """The labelled lines of all the steps for that circuit, in order."""
    fields, light = [], None
    for paragraph in text.split("\n\n"):
        if heading := re.match(r"\n(\w+): \w+\n=", paragraph):
            light = heading[1]
        elif re.match(r"\d+\. +Only +if r_ref goes to a DAC", paragraph) and not has_dac:
            continue
        elif re.match(r"\d+\. +(Only|First|Meter) |    Last ", paragraph):
            for line in re.sub(r"\n {12,}", " ", paragraph).splitlines():
                fields.append(Field(light, line[4:12].strip(), line[12:]))
    return fields


def labelled(label, text):
    return [field.words for field in fields_in(text) if field.label == label]


def after(line, text):
    """What the sheet says of a line's first reading, by label."""
    fields = fields_in(text)
    place = [field.words for field in fields].index(line)
    return {field.label: field.words for field in fields[place + 1 : place + 3]}
