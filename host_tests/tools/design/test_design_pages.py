"""Each chip's page shows what its own command draws today, and its tables agree with that drawing."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from design_runs import run
from schematic_tracing import Traced

DOCS = Path(__file__).parents[3] / "docs"
pytestmark = pytest.mark.parametrize("name", ["ncp5008", "ncp5608", "ncp5623", "ncs29001"])


def page(name):
    return (DOCS / f"{name}.md").read_text(encoding="utf-8")


def command(name):
    opening = page(name).split("\n## ")[0]
    assert f"]({name}.svg)" in opening
    return re.search(rf"^onsemi-led design (.*) --schematic {name}.svg$", opening, re.MULTILINE)[1]


def rows(name, heading):
    section = page(name).split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return [line.strip("| ").split(" | ") for line in section.splitlines() if line.startswith("| ")]


def test_the_drawing_is_up_to_date(name, tmp_path):
    run(command(name), "--schematic", tmp_path / "new.svg")
    new, shown = (
        [text.text for text in ElementTree.parse(path).iterfind(".//{*}text")]
        for path in (tmp_path / "new.svg", DOCS / f"{name}.svg")
    )
    assert shown == new, "run `make schematics`"


def test_the_parts_table_has_each_part_with_its_value(name):
    drawing = Traced(command(name))
    listed = {part: row[1] for row in rows(name, "Parts") for part in re.findall(r"`(\w+)`", row[0])}
    assert set(listed) == {*drawing.report["parts"], *drawing.report["other_parts"]}
    for part, words in listed.items():
        assert f"{drawing.label(part).split()[0]} `{part}`" in page(name)
        for value in re.findall(r"[\d.]+ [nµmk]?[ΩFH]", drawing.label(part)):
            assert value in words, part
    if fuse := drawing.report["other_parts"].get("fuse"):
        assert f"{fuse['value']:g} A, for {fuse['rating']}" in listed["fuse"]


def test_the_wiring_table_has_each_pin_with_what_is_on_it(name):
    drawing = Traced(command(name))
    table = {
        f"{number}:{pin}": row[1] for row in rows(name, "Wiring") for number, pin in re.findall(r"(\d+), (\S+)", row[0])
    }
    nets = {member: net for net in drawing.nets() for member in net if re.match(r"\d+:", member)}
    assert set(table) == set(nets)
    for pin, net in nets.items():
        if "ground" in net:
            assert table[pin].startswith("Ground"), pin
        elif "open" in net:
            assert table[pin].startswith("Nothing"), pin
        elif {"supply", "chip_supply"} & set(net):
            assert "supply" in table[pin], pin
        else:
            for member in net:
                part = member.split(":")[1] if member.startswith("Pico") else member.split(".")[0]
                assert member == pin or part.startswith("led") or part in table[pin], pin
