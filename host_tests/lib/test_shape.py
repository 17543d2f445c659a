"""The package as an editor, a type checker and a reader meet it."""

import ast
import graphlib
import importlib.metadata
import importlib.util
import json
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
from rigs import Rig, members

LIB = Path(onsemi_led.__file__).parent
FUNCTIONS = ("hsv", "kelvin", "preload", "resume", "suspend")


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
    public = [getattr(kind, name) for kind in classes for name in members(kind)]
    bare = [getattr(onsemi_led, name) for name in onsemi_led.__all__ if name.startswith("Bare")]
    public += [*bare, *(kind.write for kind in bare), *(kind.off for kind in bare), onsemi_led.BareNCP5623.ramp]
    public += [getattr(onsemi_led, name) for name in FUNCTIONS] + [effects.use_timer, effects.poll, effects.run]
    assert [member for member in [*classes, *public] if not member.__doc__] == [] and len(public) > 150


FLOORS = ["core", "drivers", "state", "playback", "lights", ""]  # from the bottom up. "" is the loose files.


def imports_of(source, package):
    """The modules that running a source imports, inside its functions too. `package` is the package that it is in."""
    body = [node for node in ast.parse(source).body if ast.unparse(getattr(node, "test", node)) != "TYPE_CHECKING"]
    for node in ast.walk(ast.Module(body, [])):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield module
            yield from (name for alias in node.names if (name := f"{module}.{alias.name}") in SOURCES)


def module_name(path):
    return ".".join(path.relative_to(LIB.parent).with_suffix("").parts).removesuffix(".__init__")


SOURCES = {module_name(path): path for path in LIB.rglob("*.py")}
IMPORTS = {
    name: set(imports_of(path.read_text(), module_name(path.with_name("__init__.py")))) - {name}
    for name, path in SOURCES.items()
}


def floor_of(name):
    folders = SOURCES[name].relative_to(LIB).parts[:-1]
    return FLOORS.index(folders[0] if folders else "")


def test_imports_run_downwards_and_never_in_a_circle():
    assert {path.stem for path in LIB.glob("*.py")} == {"__init__", "effects", "power"}
    ours = {name: imported & set(SOURCES) for name, imported in IMPORTS.items()}
    assert [(name, other) for name in ours for other in ours[name] if floor_of(other) > floor_of(name)] == []
    graphlib.TopologicalSorter(ours).prepare()


@pytest.mark.parametrize(
    "line", ["import machine", "from machine import Pin", "def f():\n from time import sleep", "if 1:\n import time"]
)
def test_every_form_of_import_is_found(line):
    assert set(imports_of(line, "onsemi_led.core")) & {"machine", "time"}


def test_the_core_has_no_hardware_and_no_clock():
    imported = {other for name in IMPORTS if floor_of(name) == 0 for other in IMPORTS[name] if other not in SOURCES}
    assert imported == {"_thread", "gc", "math", "micropython", "sys"}


def test_the_version_has_one_source():
    assert importlib.metadata.version("onsemi-led") == onsemi_led.__version__
    assert json.loads((LIB.parents[1] / "package.json").read_text())["version"] == onsemi_led.__version__


def test_every_light_is_a_light(rig):
    assert isinstance(rig.light, onsemi_led.Light)


ON_PLAIN_CPYTHON = """
import sys, time
from onsemi_led import BareNCP5608, BareNCP5623, __version__

class Bus:
    def writeto(self, address, frame):
        print("%x:%s" % (address, bytes(frame).hex()), end=" ")

BareNCP5608(Bus()).write(20, 5)
rgb = BareNCP5623(Bus())
rgb.write(10, 31, 0, 0)
began = time.monotonic()
rgb.ramp(20, 8)
rgb.write(21, 31, 0, 0)
assert time.monotonic() - began > 0.08, "the write did not wait for the ramp"
rgb.off()
assert not {"machine", "micropython", "onsemi_led_sim"} & set(sys.modules)
print(__version__)
"""


def test_the_bare_i2c_drivers_work_on_plain_cpython():
    result = subprocess.run([sys.executable, "-c", ON_PLAIN_CPYTHON], capture_output=True, text=True, timeout=60)
    duo, rgb, ramp = "39:0200 39:0194 39:0205", "38:20 38:5f 38:60 38:80 38:2a", "38:2a 38:b4 38:e1"
    assert result.stdout == f"{duo} {rgb} {ramp} 38:35 38:00 {onsemi_led.__version__}\n", result.stderr


def test_a_driver_with_pins_says_what_plain_cpython_lacks():
    program = "from onsemi_led import BareNCP5008; BareNCP5008(2, 3)"
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=60)
    assert "only the bare I2C drivers work" in result.stderr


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
    fade.begin((0, None, None, None), FULL, None)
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
