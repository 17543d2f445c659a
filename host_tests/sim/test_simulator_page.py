"""What docs/simulator.md shows works."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/simulator.md").read_text(encoding="utf-8")


def test_the_example_of_a_users_tests_passes(pytester):
    main, tests = re.findall(r"```python\n(.*?)```", PAGE.partition("## Testing your own code")[2], re.DOTALL)[:2]
    pytester.makepyfile(main=main, test_main=tests)
    pytester.runpytest_subprocess().assert_outcomes(passed=1)


# What each command prints, in this order. 30 mA is an LED of the Pico's NCP5623B at full.
# Its NCP5008 peaks at 1.24 V / 30 kOhm x 746 x 7.5, or 231 mA.
@pytest.mark.parametrize(
    "program, lines",
    [
        ("lamp", ["rgb red: 30.00 mA", "rgb red: 5.", "rgb red: 0.00 mA"]),
        ("battery", ["3.90 V", "green: 30.00", "green: 0.00", "3.90 V", "3.30 V", "red: 30.00", "red: 0.00"]),
        ("status", ["green: 30.00", "temperature: 27.", "blue: 24.", "blue: 0.00", "red: 30.00"]),
        ("display", ["lcd: 231.", "lcd: 0.00", "count: 1", "lcd: 231.", "lcd: 0.00"]),
    ],
)
def test_the_examples_run_by_the_pages_commands(cli, program, lines):
    command = re.search(rf"^onsemi-led (sim examples/{program}.py.*)", PAGE, re.MULTILINE)[1]
    result = cli(*command.split(), cwd=ROOT)
    assert result.returncode == 0, result.stderr
    assert re.search(".*".join(map(re.escape, lines)), result.stdout, re.DOTALL), result.stdout
    assert not list(ROOT.glob("examples/*.log"))


def test_the_ncs29001s_vref_example_runs_with_the_pages_setup(cli, tmp_path):
    setup = re.search(r"```python\n(bench.*?)```", PAGE, re.DOTALL)[1]
    (tmp_path / "setup.py").write_text(setup + "bench.clock.at(10**9, bench['panel'].trip)")
    page = (ROOT / "docs/ncs29001.md").read_text(encoding="utf-8")
    example = re.search(r"## Detecting a fault.*?```python\n(.*?)```", page, re.DOTALL)[1]
    code = f"""{example}
import time
panel.on()
for _ in range(2):
    time.sleep_ms(600)
    print(panel.fault)
"""
    assert re.findall(r"^\w+", cli("sim", "--setup", tmp_path / "setup.py", "-c", code).stdout, re.M) == [
        "False",
        "True",
    ]


def test_a_project_can_opt_in_and_out(pytester):
    comment, options = re.search(r"To opt in.*?`(#.*?)`.*?To opt out, run `pytest (.*?)`", PAGE, re.DOTALL).groups()
    pytester.makepyfile("def test_it():\n    import machine", conftest=comment)
    pytester.runpytest_subprocess().assert_outcomes(passed=1)
    pytester.runpytest_subprocess(*options.split()).assert_outcomes(failed=1)
