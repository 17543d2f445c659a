"""A project that has tests and mocks of its own loses nothing by this package. Each case runs pytest as a user does."""

import sys

import pytest

FAKE = """
    class Pin:
        OUT = 1
        is_fake = True

        def __init__(self, *arguments):
            pass

    class I2C:
        def __init__(self, *arguments):
            pass

        def writeto(self, address, frame):
            self.frame = bytes(frame)
"""
# A program with one light added. Its modules use the hardware as they load, and `lamp` does so only through another.
PROGRAM = {
    "app/__init__": "",
    "app/wiring": "import machine\nfrom machine import I2C, Pin\ndef bus(): return I2C(0)",
    "app/lamp": "from onsemi_led import NCP5623B\nfrom . import wiring\ndef light(): return NCP5623B(wiring.bus())",
    "settings": "COLOR = 'red'",
    "main": "import settings\nfrom app import lamp\nlamp.light().color = settings.COLOR",
    "fake_machine": FAKE,
}
BENCH_TESTS = """
    import settings
    from app import lamp
    from onsemi_led import NCP5623B

    def test_the_program(led_bench, monkeypatch):
        monkeypatch.setattr(settings, "COLOR", "blue")
        led_bench.boot("main.py")
        assert [round(ma) for ma in led_bench["rgb"].ma] == [0, 0, 30]

    def test_an_effect(led_bench):
        from machine import I2C
        NCP5623B(I2C(0)).blink(200)
        led_bench.advance(250)
        assert not led_bench["rgb"].lit
"""
OLD_TEST = """
    from app import lamp, wiring
    import machine
    assert machine is wiring.machine and wiring.Pin(2).is_fake
    lamp.light().color = "red"
"""
IMPORTS = "import importlib.util, pathlib, sys, time, pytest, fake_machine\nfrom unittest.mock import MagicMock\n"
WAYS_TO_MOCK = {
    "setdefault": "sys.modules.setdefault('machine', MagicMock())",
    "not in": "if 'machine' not in sys.modules: sys.modules['machine'] = fake_machine",
    "try": "try: import machine\nexcept ImportError: sys.modules['machine'] = fake_machine",
    "find_spec": "if not importlib.util.find_spec('machine'): sys.modules['machine'] = fake_machine",
    "stub": "sys.path.append(str(pathlib.Path(__file__).parents[1] / 'stubs'))",
    "all": "sys.modules.update({name: MagicMock() for name in ('machine', 'micropython', 'utime', 'time')})",
}
AUTOUSE = """
@pytest.fixture(autouse=True)
def mock(monkeypatch):
    monkeypatch.setitem(sys.modules, "machine", fake_machine)
"""


def body(text):
    return "def test_old():" + text


@pytest.fixture
def project(pytester):
    def run(files, *options):
        pytester.makepyfile(**files)
        return pytester.runpytest_subprocess(*options)

    return run


def test_nothing_changes_in_a_project_that_does_not_use_us(pytester, project):
    tests = """
        import asyncio, importlib.util, sys, time

        def test_scheduled_benchmark():
            assert not any(map(importlib.util.find_spec, ["machine", "micropython", "ujson", "network", "helper"]))
            assert not {"ticks_ms", "sleep_ms", "__getattr__"} & {*dir(time), *vars(time)}
            assert not hasattr(asyncio, "sleep_ms") and "onsemi" not in str(sys.meta_path)
            assert "onsemi_" + "led_sim" not in sys.modules
    """
    elsewhere = ("env/lib/tool", ".tox/tool", "deps/onsemi_led/effects", "deps/site-packages/tool", "build/led_board")
    pytester.makefile(".cfg", **{"env/pyvenv": ""})
    files = {"main": "import machine", "lib/helper": "", "test_it": tests}
    project(files | dict.fromkeys(elsewhere, "import onsemi_led")).assert_outcomes(passed=1)


@pytest.mark.parametrize(
    "file, content",
    [("src/led_board.py", b""), ("src/a/b.py", "import onsemi_led".encode("utf-16")), ("c.py", b"def f(led_bench): 0")],
)
def test_what_makes_a_project_ours(tmp_path, file, content):
    from onsemi_led_tools.pytest_plugin.layout import Layout

    (tmp_path / "src/a").mkdir(parents=True)
    assert not Layout(tmp_path, []).uses_us()
    (tmp_path / file).write_bytes(content)
    assert Layout(tmp_path, []).uses_us() and Layout(tmp_path / "elsewhere", [tmp_path]).uses_us()


def test_a_test_file_counts_where_the_search_of_a_large_project_has_given_up(pytester, project):
    for number in range(3000):
        (pytester.path / f"module_{number}.py").touch()
    tests = "from machine import Pin\ndef test_it(led_bench): Pin(2)"
    files = {"conftest": "import sys\nassert 'onsemi_' + 'led_sim' not in sys.modules", "tests/test_it": tests}
    project(files, "tests").assert_outcomes(passed=1)


@pytest.mark.parametrize("way", WAYS_TO_MOCK)
def test_a_mock_in_a_test_file_between_two_files_of_bench_tests(project, way):
    old = IMPORTS + WAYS_TO_MOCK[way] + "\nfrom app import lamp\n" + body(OLD_TEST)
    files = {"stubs/machine": FAKE, "tests/test_a": BENCH_TESTS, "tests/test_m": old, "tests/test_z": BENCH_TESTS}
    project(PROGRAM | files | {"tests/test_zz": body(OLD_TEST)}).assert_outcomes(passed=6)


@pytest.mark.parametrize(
    "mock, options",
    [
        (WAYS_TO_MOCK["try"] + "\n@pytest.fixture\ndef lit(led_bench): pass", ["-n", "1"]),
        (WAYS_TO_MOCK["stub"], ["--import-mode=importlib"]),
        (WAYS_TO_MOCK["setdefault"], ["--doctest-modules", "tests", "app"]),
        (AUTOUSE, []),
    ],
    ids=["xdist", "importlib", "doctest", "fixture"],
)
def test_a_mock_in_conftest(project, mock, options):
    tests = {"tests/test_a": body(OLD_TEST), "tests/test_m": BENCH_TESTS, "tests/test_z": body(OLD_TEST)}
    files = PROGRAM | tests | {"stubs/machine": FAKE, "tests/conftest": IMPORTS + mock}
    project(files, *options).assert_outcomes(passed=4)


def test_every_kind_of_light_works_on_a_mock_or_on_a_stub_that_has_little(project):
    tests = """
        import sys, types, pytest
        from unittest.mock import MagicMock
        import onsemi_led as led

        @pytest.mark.parametrize("machine", [MagicMock(), types.ModuleType("machine")])
        def test_lights(monkeypatch, machine):
            monkeypatch.setitem(sys.modules, "machine", machine)
            bus = MagicMock()
            lights = [led.NCP5008(2, 3), led.NCP5008Local(6), led.NCS29001(8, stby=9), led.NCP5608(bus).backlight]
            for light in [*lights, led.NCP5623B(bus, enable=10)]:
                light.brightness = 0.5
                light.blink(200)
                assert light.busy
                light.off()
            assert bus.writeto.called
    """
    project({"test_it": tests}).assert_outcomes(passed=2)


def test_a_stub_beside_some_tests_leaves_the_simulated_machine_to_the_earlier_ones(project):
    tests = "from machine import Pin\nfrom app import lamp\ndef test_it(led_bench): lamp.light(), Pin(2).value()"
    files = {"tests/led/conftest": "import app.wiring", "tests/led/test_a": tests, "tests/unit/machine": FAKE}
    project(PROGRAM | files | {"tests/unit/test_old": body(OLD_TEST)}).assert_outcomes(passed=2)


def test_fallbacks_win_except_for_a_bench(project):
    hal = """
        import time
        try:
            from machine import Pin
        except ImportError:
            Pin = None
        try:
            from time import ticks_ms
        except Exception:
            ticks_ms = lambda: -1
        sleep_ms = getattr(time, "sleep_ms", None)
    """
    old = """
        import pytest, hal

        def test_fallbacks():
            assert (hal.Pin, hal.ticks_ms(), hal.sleep_ms) == (None, -1, None)

        def test_only_on_a_board():
            pytest.importorskip("micropython")
    """
    bench = """
        import hal

        def test_simulated(led_bench):
            hal.sleep_ms(70_000)
            assert hal.ticks_ms() == 70_001 and not hal.Pin(14).value()
    """
    files = {"hal": hal, "test_a": bench, "test_b": old, "test_c": bench, "test_d": old}
    project(files).assert_outcomes(passed=4, skipped=2)
    project(files, "test_b.py", "test_c.py").assert_outcomes(passed=2, skipped=1)


def test_a_clock_and_a_package_of_the_projects_own_give_way_to_a_bench_and_come_back(project):
    conftest = """
        import sys, time
        from unittest.mock import MagicMock

        if not hasattr(time, "ticks_ms"):
            time.ticks_ms = lambda: -1
        for name in ("onsemi_led", "onsemi_repl", "boot", "utime", "micropython"):
            sys.modules.setdefault(name, MagicMock())
    """
    tests = """
        import time, pytest, clock, onsemi_led

        @pytest.mark.parametrize("turn", [1, 2])
        class Test:
            def test_old(self, turn):
                import clock as again, onsemi_led as package
                assert time.ticks_ms() == clock.ticks_ms() == -1 and again is clock and package is onsemi_led

            def test_bench(self, led_bench, turn):
                main = led_bench.boot("main.py")
                assert main.clock.ticks_ms() >= 500 and led_bench["rgb"].lit
    """
    main = (
        "import clock, utime\nfrom micropython import const\nfrom boot import rgb\nrgb.on()\nutime.sleep_ms(const(500))"
    )
    files = {"conftest": conftest, "clock": "from time import ticks_ms", "main": main}
    project(files | {"test_a": tests, "test_b": tests}).assert_outcomes(passed=8)


def test_without_mocks_all_the_tests_share_one_copy_of_a_module(pytester):
    tests = """
        import importlib
        from time import *
        from unittest.mock import patch
        from app import wiring

        def test_shared(loaded):
            assert wiring is loaded is importlib.reload(wiring)
            with patch("app.wiring.bus", int), patch("machine.freq"), patch("time.ticks_us"):
                assert wiring.bus is int

        def test_without_a_bench_the_clock_is_the_computers():
            start = ticks_ms()
            sleep_ms(20)
            assert ticks_diff(ticks_ms(), start) >= 4  # a clock on Windows moves in steps of 16 ms

        def test_on_a_bench(led_bench):
            assert led_bench.boot("main.py").lamp.wiring is wiring
    """
    fixture = "import pytest\n@pytest.fixture(scope='session')\ndef loaded(): return __import__('app.wiring').wiring"
    first = "def test_first(loaded): pass"
    pytester.makepyfile(**PROGRAM, conftest=fixture, test_a=first, test_b=tests, test_c=tests)
    pytester.run(sys.executable, "-m", "pytest").assert_outcomes(passed=7)


def test_a_module_that_was_loaded_before_a_passing_mock_is_the_programs_too(project):
    tests = """
        import time, clock

        def test_with_a_mock(monkeypatch):
            monkeypatch.setattr(time, "ticks_ms", int)
            import late

        def test_bench(led_bench):
            main = led_bench.boot("main.py")
            assert main.clock is clock and main.late.ticks_ms is not int
    """
    files = {"clock": "import time", "late": "from time import ticks_ms", "main": "import clock, late"}
    project(files | {"test_it": tests}).assert_outcomes(passed=2)


@pytest.mark.parametrize("way", ["setdefault", "not in"])
def test_a_bench_test_that_uses_a_mock_is_told_so(project, way):
    tests = """
        from machine import I2C, Pin
        from onsemi_led import NCP5008, NCP5623B
        from app import wiring

        def test_would_pass_for_nothing(led_bench):
            NCP5623B(I2C(0)).off()
            assert not led_bench["rgb"].lit

        def test_pins(led_bench):
            NCP5008(Pin(2), Pin(3))
    """
    own_bus = """
        from unittest.mock import MagicMock
        from onsemi_led import NCP5623B

        def test_any_other_bus_will_do(led_bench):
            NCP5623B(MagicMock()).on()

        def test_another_failure(led_bench):
            assert led_bench["rgb"].lit
    """
    result = project(PROGRAM | {"conftest": IMPORTS + WAYS_TO_MOCK[way], "test_a": tests, "test_b": own_bus})
    result.assert_outcomes(passed=2, errors=1, failed=2)
    result.stdout.fnmatch_lines(
        [
            "a light was given an I2C bus from your own mock of `machine`*",
            "E * test_a.py imports app.wiring and machine at its top, where your own mock was in place*",
        ]
    )
    result.stdout.no_fnmatch_line("*test_b.py imports*")
