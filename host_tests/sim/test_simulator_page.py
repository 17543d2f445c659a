"""What docs/simulator.md shows works."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/simulator.md").read_text(encoding="utf-8")


def test_the_example_of_a_users_tests_passes(pytester):
    main, tests = re.findall(r"```python\n(.*?)```", PAGE.partition("## Testing your own code")[2], re.DOTALL)
    pytester.makepyfile(main=main, test_main=tests)
    pytester.runpytest_subprocess().assert_outcomes(passed=3)
