"""The bench: what it puts in place, what it refuses, and how it is built."""

import ast
import importlib
import inspect
import sys
import time
from pathlib import Path

import pytest
from machine import I2C, Pin
from pytest import approx

import onsemi_led
import onsemi_led_sim
from onsemi_led_sim import Bench
from onsemi_led_sim.models import MODELS
from onsemi_led_sim.portable.drivers import STATE
from onsemi_led_tools.files import FIRMWARE

SIM = Path(onsemi_led_sim.__file__).parent
# Each may import those after it.
LAYERS = (
    "__init__ machine models runtime child cpython source portable.__init__ portable.program portable.bench "
    "portable.wiring portable.runtime portable.wifi portable.machine portable.models portable.drivers portable.circuit "
    "portable.wire portable.clock portable.mcus portable.unsimulated portable.heap portable.interpreter"
).split()


def test_time_is_virtual_inside_a_bench_and_the_host_is_restored_after():
    host = time.sleep, sys.platform, sys.implementation.version
    with Bench(mcu="esp32c3", ticks_ms=(1 << 30) - 10) as bench:
        began = time.ticks_ms()
        time.sleep(3600)
        assert time.ticks_ms() < began and time.ticks_diff(time.ticks_ms(), began) == 3_600_000
        assert (sys.platform, bench.now_ms) == ("esp32", approx(3_600_001, abs=1))
    assert (time.sleep, sys.platform, sys.implementation.version) == host
    with pytest.raises(RuntimeError, match="led_bench"):
        Pin(2)


def test_an_unknown_name_is_answered_with_the_boards_names(led_bench):
    with pytest.raises(KeyError, match=r"'backlight'.*board file.*duo, lcd, panel, rgb"):
        led_bench["backlight"]


@pytest.mark.parametrize(
    "add, words",
    [
        (lambda bench: bench.add("new", "NCP5623C", rset=48_000), "no 'rset'.*r_set"),
        (lambda bench: bench.add("new", "NCP5623C"), "duo is at 0x39"),
        (lambda bench: bench.add("new", "NCP5623B", address=0x39), "duo is at 0x39"),
        (lambda bench: bench.add("new", "NCP5623B", address=0xE0), "address must be"),
        (lambda bench: bench.add("new", "NCP5623B", bus=1), "bus must be 0"),
        (lambda bench: bench.add("duo", "NCP5623B"), "named 'duo' already"),
        (lambda bench: bench.add("new", "NCP5008", cs=6), "needs a 'clk'"),
        (lambda bench: bench.add("new", "NCP5008", cs=2, clk=6), "pin 2 is lcd's cs"),
        (lambda bench: bench.add("new", "NCS29001", pwm=6, stby=3), "pin 3 is lcd's clk"),
        (lambda bench: bench.add("new", "NCS29001", pwm=6, stby=99), "stby must be"),
        (lambda bench: bench.add("new", "NCP9999"), "chip must be"),
        (lambda bench: bench.add_device("new", 0x39), "duo is at 0x39"),
        (lambda bench: bench.add_device("new", 0x48, {0: 300}), "0 to 255 or bytes"),
        (lambda bench: bench.add_device("new", 0x48, {256: 1}), "register's number"),
        (lambda bench: bench.set_voltage(26, "1.5"), "volts must be"),
        (lambda bench: bench.set_input(99, 0), "pin must be"),
    ],
)
def test_wiring_that_could_not_work_is_refused_and_changes_nothing(add, words):
    with Bench({"duo": {"chip": "NCP5608"}, "lcd": {"chip": "NCP5008", "cs": 2, "clk": 3}}) as bench:
        with pytest.raises((TypeError, ValueError), match=words):
            add(bench)
        assert (list(bench.models), list(bench.circuit.wires), I2C(0).scan()) == (["duo", "lcd"], [2, 3], [0x39])


@pytest.mark.parametrize("chip", onsemi_led.CHIPS)
def test_a_model_takes_each_argument_of_its_driver(chip):
    model = MODELS[chip.upper()]
    arguments = set(inspect.signature(getattr(onsemi_led, chip)).parameters) - {"i2c", "args", "kwargs", "options"}
    assert arguments <= {*model.pin_keys, *model.optional_keys}


def imports(file):
    """Each imported name as a list of its parts, from the top package."""
    package = [SIM.name, *file.relative_to(SIM).parts[:-1]]
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else []
            yield from (base + (node.module.split(".") if node.module else []) + [alias.name] for alias in node.names)


def layer_of(parts):
    return ".".join(parts[: 2 if parts[0] == "portable" else 1])


def test_imports_run_one_way_and_never_to_the_drivers_or_the_tools():
    upwards = set()
    for file in SIM.rglob("*.py"):
        layer = layer_of(file.relative_to(SIM).with_suffix("").parts)
        for top, *below in imports(file):
            assert top not in ("onsemi_led", "onsemi_led_tools"), file
            if top == SIM.name:
                assert (layer, layer_of(below)) != ("portable.machine", "portable.models"), file
                if LAYERS.index(layer_of(below)) < LAYERS.index(layer):
                    upwards.add((layer, ".".join(below)))
    assert upwards == {("portable.runtime", "cpython.additions")}


@pytest.mark.parametrize("name", STATE)
def test_each_variable_that_a_reset_clears_exists(name, monkeypatch):
    """forget_drivers() skips a module that is not loaded, so it would not notice one that has moved."""
    monkeypatch.syspath_prepend(FIRMWARE)
    assert set(STATE[name]) <= set(vars(importlib.import_module(name)))


def test_a_mock_of_machine_gives_way_to_a_bench_and_comes_back(monkeypatch):
    monkeypatch.setitem(sys.modules, "machine", mock := object())
    with Bench():
        assert importlib.import_module("machine").Pin is Pin
    assert sys.modules["machine"] is mock


def test_the_public_import_paths_lead_to_what_a_program_uses():
    from onsemi_led_sim.machine import UART
    from onsemi_led_sim.machine import Pin as PublicPin
    from onsemi_led_sim.models import NCP5623B
    from onsemi_led_sim.runtime import install

    install()
    assert PublicPin is Pin is sys.modules["machine"].Pin
    pytest.raises(NotImplementedError, UART, 0)
    assert type(Bench({"rgb": {"chip": "NCP5623B"}})["rgb"]) is NCP5623B
