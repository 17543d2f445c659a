"""`--schematic`: the whole circuit. A file for each chip lays it out, on a canvas that reads the sheet."""

from ..sheet import Sheet
from . import ncp5008, ncp5608, ncp5623, ncs29001
from .canvas import Canvas

_LAYOUTS = {
    "NCP5008": ncp5008.lay_out,
    "NCP5009": ncp5008.lay_out,
    "NCP5608": ncp5608.lay_out,
    "NCP5623B": ncp5623.lay_out,
    "NCP5623C": ncp5623.lay_out,
    "NCS29001": ncs29001.lay_out,
}


def draw(sheet: Sheet) -> Canvas:
    canvas = Canvas(sheet)
    title = _LAYOUTS[sheet.chip](canvas, sheet)
    canvas.finish(title)
    return canvas
