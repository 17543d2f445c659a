"""The package as an editor, a type checker and a reader meet it."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import jedi
import pytest

import onsemi_led
from onsemi_led import effects
from onsemi_led.core.lightness import FULL
from onsemi_led.core.ncp5623 import ROOTS, Circuit, Mixer
from onsemi_led.core.ncp5623_blend import blend, share_of_light
from onsemi_led.core.patterns import Pattern
from rigs import Rig

LIB = Path(onsemi_led.__file__).parent
FUNCTIONS = ("hsv", "kelvin", "resume", "suspend")


def test_mypy_knows_every_export_and_rejects_a_wrong_call(tmp_path):
    names = ", ".join(onsemi_led.__all__)
    lines = [f"from onsemi_led import {names}", 'NCP5008(2, 3).fade("bright", 5)', "NCP5008(2, 3).fade(0.5, 5)"]
    (tmp_path / "program.py").write_text("\n".join([*lines, "NCP5008(2, 3).brigthness = 1"]))
    result = subprocess.run([sys.executable, "-m", "mypy", "program.py"], cwd=tmp_path, capture_output=True, text=True)
    errors = [(line.split(":")[1], line.split()[-1]) for line in result.stdout.splitlines() if ": error" in line]
    assert errors == [("2", "[arg-type]"), ("4", "[attr-defined]")], result.stdout


@pytest.mark.parametrize(
    "typed, completion",
    [("NCP5008(2, 3).fa", "fade"), ("NCP5608(i2c).flash.str", "strobe"), ("NCP5623C(i2c).channels[0].nu", "nudge")],
)
def test_jedi_completes(tmp_path, typed, completion):
    source = f"from onsemi_led import {typed.split('(')[0]}\n{typed}"
    script = jedi.Script(source, project=jedi.Project(tmp_path), environment=jedi.InterpreterEnvironment())
    assert completion in [found.name for found in script.complete()]


def test_everything_public_has_a_docstring(bench):
    parts = [Rig(bench, kind).light for kind in ("torch", "channel")]
    classes = {type(part) for part in (*parts, parts[0].as_pin())} | {
        getattr(onsemi_led, chip) for chip in (*onsemi_led.CHIPS, "NCP5008Dac")
    }
    public = [getattr(kind, name) for kind in classes for name in dir(kind) if name.islower() and name[0] != "_"]
    bare = [getattr(onsemi_led, name) for name in onsemi_led.__all__ if name.startswith("Bare")]
    public += [*bare, *(kind.write for kind in bare), *(kind.off for kind in bare), onsemi_led.BareNCP5623.ramp]
    public += [getattr(onsemi_led, name) for name in FUNCTIONS] + [effects.use_timer, effects.poll, effects.run]
    assert [member for member in [*classes, *public] if not member.__doc__] == [] and len(public) > 150


def test_imports_run_one_way():
    """Those inside functions count too. Those for type checking never run."""
    graph = {}
    for path in LIB.rglob("*.py"):
        graph[path] = set()
        body = [node for node in ast.parse(path.read_text()).body if not isinstance(node, ast.If)]
        for node in ast.walk(ast.Module(body, [])):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                modules = [base, *(base / alias.name for alias in node.names)]
                graph[path] |= {
                    module / "__init__.py" if module.is_dir() else module.with_suffix(".py") for module in modules
                }
            if "core" in path.relative_to(LIB).parts and isinstance(node, ast.Import):
                pytest.fail(f"{path.name} imports {node.names[0].name}, but the core has no hardware and no clock")
        graph[path].discard(path)  # `from . import x` in a package's own file
    order = list(graphlib.TopologicalSorter(graph).static_order())
    assert (
        order.index(LIB / "state/chip.py")
        < order.index(LIB / "playback/player.py")
        < order.index(LIB / "lights/light.py")
    )
    for folder, allowed in (("core", {"core"}), ("drivers", {"core", "drivers"})):
        assert {
            used.parent.name for path in (LIB / folder).glob("*.py") for used in graph[path] if used.exists()
        } <= allowed


class Small(int):
    """An integer whose arithmetic must stay within a 32-bit port's small ints. A larger one would allocate."""

    def checked(name):
        def operate(self, other):
            result = getattr(int, name)(self, other)
            assert -(1 << 30) <= result < 1 << 30
            return Small(result)

        return operate

    for operator in "add sub mul floordiv mod lshift rshift and or".split():
        for name in (f"__{operator}__", f"__r{operator}__"):
            vars()[name] = checked(name)


def test_a_tick_stays_within_small_ints():
    with pytest.raises(AssertionError):
        Small(1 << 15) * (1 << 15)
    fade = Pattern.from_segments([(1, 259_200_000)], 1, None)
    fade.begin((0, None, None), FULL, None)
    fade.from_level = Small(0)
    fade.position = Small(259_199_999)
    fade.update()
    assert type(fade.level) is Small and fade.level > 0.999 * FULL
    for start, end in ((0, FULL), (FULL, 0), (FULL, FULL)):
        assert share_of_light(Small(start), Small(end), Small(FULL)) == FULL

    circuit = Circuit(200_000, "RGB", None, 90, (1, 1, 1))
    circuit.max_total, circuit.gains = Small(circuit.max_total), [Small(gain) for gain in circuit.gains]
    white, dim = (Mixer(circuit).setting(color, Small(FULL)) for color in (0xFFFFFF, 0x000001))
    assert blend(circuit, Small(dim), Small(white), Small(FULL)) == white


def test_the_table_of_roots_follows_from_srgbs_curve():
    linear = [
        value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4
        for value in (n / 255 for n in range(256))
    ]
    assert list(ROOTS) == [round(255 * light**0.5) for light in linear]


@pytest.mark.parametrize(
    "file, words, defined_in",
    [
        ("lights/light.py", "late(_pattern).blink", "core/patterns.py"),
        ("lights/light.py", "late(_player).play", "playback/player.py"),
        ("lights/light.py", "output.chip.change", "state/chip.py"),
        ("playback/player.py", "            output.show", "state/output.py"),
        ("playback/player.py", "self.chip.send_some", "state/chip.py"),
        ("lights/ncp5008.py", "self.driver.send", "drivers/ncp5008.py"),
        ("lights/ncp5608/__init__.py", "self.driver.send", "drivers/ncp5608.py"),
        ("lights/ncs29001.py", "self.driver.send", "drivers/ncs29001.py"),
    ],
)
def test_go_to_definition_leads_from_blink_to_the_wire(file, words, defined_in):
    lines = (LIB / file).read_text().splitlines()
    row = next(row for row, line in enumerate(lines) if words in line)
    script = jedi.Script(path=LIB / file, project=jedi.Project(LIB.parent), environment=jedi.InterpreterEnvironment())
    found = script.goto(row + 1, lines[row].index(words) + len(words) - 1)
    assert LIB / defined_in in [name.module_path for name in found]
