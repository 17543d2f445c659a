"""start() in a program that has names of its own, or calls it more than once."""

import importlib
import sys

import pytest
from boards_under_test import PICO


@pytest.fixture
def import_boot(boot):
    yield lambda: importlib.import_module("boot")
    sys.modules.pop("boot", None)


def start(namespace):
    importlib.import_module("onsemi_repl").start(namespace)


def test_import_boot_gives_the_same_lights_and_leaves_the_leds_alone(led_bench, boot, import_boot, capsys):
    names = boot()
    lights = [names["rgb"], names["duo"].flash, names["lcd"], names["panel"]]
    for light in lights:
        light.on()
    events = led_bench.mcu.events
    module = import_boot()
    assert led_bench.mcu.events == events and not capsys.readouterr().out
    assert all(getattr(module, name) is names[name] for name in ("rgb", "duo", "lcd", "panel", "i2c"))
    assert all(model.lit for model in led_bench.models.values())
    names["rgb"].off()
    assert not led_bench["rgb"].lit
    module.off()
    assert not any(model.lit for model in led_bench.models.values())


def test_import_boot_gives_the_light_that_the_program_built_again(led_bench, boot, import_boot):
    names = boot()
    names["rgb"] = type(names["rgb"])(names["i2c"], max_ma=5)
    assert import_boot().rgb is names["rgb"]


def test_a_light_that_comes_late_reaches_every_namespace(led_bench, boot, import_boot):
    led_bench["rgb"].connected = False
    names, module = boot(), import_boot()
    led_bench["rgb"].connected = True
    assert not hasattr(module, "rgb") and module.retry() == [] and module.rgb is names["rgb"]


def test_a_second_start_for_one_namespace_reads_the_file_and_builds_anew(led_bench, boot, import_boot, tmp_path):
    names, module = boot(), import_boot()
    old = names["lcd"]
    old.on()
    (tmp_path / "led_board.py").write_text(PICO.replace('"id": 0, "sda": 4, "scl": 5', '"id": 1, "sda": 6, "scl": 7'))
    start(names)
    assert "closed" in repr(old) and not led_bench["lcd"].lit and module.lcd is names["lcd"] is not old
    assert repr(names["i2c"]).startswith("I2C(1")


@pytest.mark.parametrize("name", ["i2c", "status", "scan", "demo", "off", "commands", "retry", "help"])
@pytest.mark.parametrize("own", [None, "the program's own"])
def test_a_name_that_the_program_has_defined_is_left_alone(led_bench, boot, name, own):
    names, other = boot(**{name: own}), {name: own}
    start(other)
    start(names)
    assert names[name] is own and other[name] is own
    names["rgb"].on()
    assert led_bench["rgb"].lit


def test_each_boot_of_the_fixture_builds_new_lights(led_bench):
    led_bench.boot().rgb.on()
    assert not led_bench.boot().rgb.is_on and not led_bench["rgb"].lit
