"""Brings a board's files up to date, leaving the user's alone. Cut off anywhere, it is mended by another run."""

from dataclasses import dataclass, field
from pathlib import Path

from onsemi_led_sim.source.decoding import decode

from .destination import Destination
from .device import Device
from .payload import (
    BOARD,
    BOOT,
    OLD_PARTIAL,
    PACKAGES,
    PARTIAL,
    RECORD,
    Files,
    Record,
    digest,
    format_record,
    parse_record,
    record_of,
)

# What ESP32 firmware writes onto a fresh filesystem: ports/esp32/modules/inisetup.py.
_STOCK_BOOT = b"""\
# This file is executed on every boot (including wake-boot from deepsleep)
#import esp
#esp.osdebug(None)
#import webrepl
#webrepl.start()
"""

# mip leaves no record on the board, so this one lists every source that it has installed in a release.
MIP_RECORD = Path(__file__).with_name("mip.sha256")

_OUR_FOLDERS = tuple(f"/lib/{package.name}/" for package in PACKAGES)


@dataclass
class Plan:
    write: Files = field(default_factory=dict)
    remove: list[str] = field(default_factory=list)
    kept: Files = field(default_factory=dict)  # the user's versions of boot.py and the board file
    found: list[str] = field(default_factory=list)  # those of the files concerned that the board has now
    retired: list[str] = field(default_factory=list)  # what earlier versions installed, and this one lacks
    old_record: Record = field(default_factory=set)
    new_record: Record = field(default_factory=set)

    @property
    def first_record(self) -> Files:
        """Until the end both versions of a file count as ours, whichever a cut leaves behind."""
        return {} if self.new_record <= self.old_record else {RECORD: format_record(self.old_record | self.new_record)}


def read_record(board: Destination) -> Record:
    return parse_record(board.read(RECORD)) if board.sizes([RECORD]) else set()


def replaceable(record: Record) -> Record:
    """The files that hold no work of the user's."""
    return record | {(BOOT, digest(_STOCK_BOOT))}


def plan_update(device: Device, files: Files, own: Files) -> Plan:
    """`own` are files that the user has named. They are written if they differ, and never count as ours.

    If `files` lacks the board file, boot.py or a whole package, the board's own stays as it is.
    """
    folders = tuple(folder for folder in _OUR_FOLDERS if any(path.startswith(folder) for path in files))
    # MicroPython imports a .py, such as mip installs, in preference to the .mpy beside it.
    hiding = [path.removesuffix(".mpy") + ".py" for path in files if path.endswith(".mpy")]
    found = device.digests([*files, *own, *hiding, PARTIAL, OLD_PARTIAL])
    record = read_record(device)
    ours = record | parse_record(MIP_RECORD.read_bytes())
    retired = sorted({path for path, _ in ours if path.startswith(folders) and ".." not in path} - {*files, *hiding})
    found |= device.digests(retired)

    plan = Plan(found=[*found, RECORD], retired=retired, old_record=record)
    for path, data in files.items():
        if found.get(path) == digest(data):
            continue
        if path in (BOOT, BOARD) and path in found and (path, found[path]) not in replaceable(record):
            theirs = device.read(path)
            if decode(theirs).encode() != data:  # more than line ends or an encoding
                plan.kept[path] = theirs
                continue
        plan.write[path] = data
    plan.write |= {path: data for path, data in own.items() if found.get(path) != digest(data)}
    stale = [path for path in retired if (path, found.get(path)) in ours]
    plan.remove = sorted({*stale, *(path for path in hiding if path in found)})

    # A kept file's old entry stays, so that it is ours again if the edit is undone.
    plan.new_record = {entry for entry in record_of(files) if entry[0] not in plan.kept}
    untouched = tuple({BOARD, BOOT, *_OUR_FOLDERS} - {*files, *own, *folders})
    plan.new_record |= {entry for entry in record if entry[0] in plan.kept or entry[0].startswith(untouched)}
    return plan


def carry_out(plan: Plan, device: Device) -> None:
    for path in {PARTIAL, OLD_PARTIAL}.intersection(plan.found):
        device.remove(path)
    for path, data in plan.first_record.items():
        device.write(path, data)
    for count, (path, data) in enumerate(plan.write.items(), 1):
        print(f"[{count}/{len(plan.write)}] {path}", flush=True)
        device.write(path, data)
    for path in plan.remove:
        print(f"removing {path}", flush=True)
        device.remove(path)
    device.remove_empty_folders(plan.retired)  # while the record still names them
    if not plan.old_record <= plan.new_record:
        device.write(RECORD, format_record(plan.new_record))
    device.remove_empty_folders([PARTIAL])
