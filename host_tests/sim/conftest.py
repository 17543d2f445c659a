import textwrap

import pytest


@pytest.fixture
def boot_text(led_bench, tmp_path):
    """Boot this text as main.py."""

    def boot(source, **options):
        (tmp_path / "main.py").write_text(textwrap.dedent(source))
        return led_bench.boot(tmp_path / "main.py", **options)

    return boot
