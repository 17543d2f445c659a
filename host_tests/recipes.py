"""The programs of the README, of docs/getting-started.md and, by their headings, of docs/recipes.md."""

import re
from pathlib import Path

_ROOT = Path(__file__).parents[1]
_PAGE = (_ROOT / "docs/recipes.md").read_text(encoding="utf-8")


def _first_program(page):
    return re.search(r"```python\n(.*?)```", (_ROOT / page).read_text(encoding="utf-8"), re.DOTALL)[1]


README_EXAMPLE = _first_program("README.md")
FIRST_LIGHT = _first_program("docs/getting-started.md")
RECIPES = dict(re.findall(r"^## ([^\n]*)\n.*?```python\n(.*?)```", _PAGE, re.DOTALL | re.MULTILINE))
