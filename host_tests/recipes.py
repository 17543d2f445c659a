"""The programs of the README and of docs/recipes.md, the latter by their headings."""

import re
from pathlib import Path

_ROOT = Path(__file__).parents[1]
_PAGE = (_ROOT / "docs/recipes.md").read_text(encoding="utf-8")

README_EXAMPLE = re.search(r"```python\n(.*?)```", (_ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL)[1]
RECIPES = dict(re.findall(r"^## ([^\n]*)\n.*?```python\n(.*?)```", _PAGE, re.DOTALL | re.MULTILINE))
