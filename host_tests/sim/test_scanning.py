"""The one scanner of a program's imports, which `flash`, `sim` and the pytest plugin share."""

import textwrap

from onsemi_led_sim.source.parsing import parsed, parsed_with_mixed_indents
from onsemi_led_sim.source.scanning import Runs, imports_in, scan

SOURCE = textwrap.dedent("""\
    import first.inner
    from .. import second
    if TYPE_CHECKING:
        if anything:
            import third
    try:
        import fourth, fifth
    except ImportError:
        import sixth
    def later():
        return __import__("seventh")
    if __name__ == "__main__":
        import eighth
""")


def test_each_import_has_its_line_and_how_sure_it_is_to_run():
    assert {(each.module, each.line, each.runs) for each in scan(parsed(SOURCE))} == {
        ("first.inner", 1, Runs.ALWAYS),
        ("", 2, Runs.ALWAYS),
        ("third", 5, Runs.NEVER),
        ("fourth", 7, Runs.FIRST_IN_TRY),
        ("fifth", 7, Runs.MAYBE),
        ("sixth", 9, Runs.MAYBE),
        ("seventh", 11, Runs.MAYBE),
        ("eighth", 13, Runs.NEVER),
    }


def test_each_import_says_what_surrounds_it():
    found = scan(parsed(SOURCE))
    assert [(each.level, each.names) for each in found if each.level] == [(2, ["second"])]
    assert [each.module for each in found if each.is_optional] == ["fourth", "fifth"]
    assert [(each.module, each.is_call) for each in found if each.in_function] == [("seventh", True)]


def test_flash_follows_only_the_statements_that_a_board_might_run():
    found = imports_in(SOURCE.encode(), is_script=True)
    assert [each.module for each in found] == ["first.inner", "", "fourth", "fifth", "sixth", "eighth"]


def test_tabs_and_spaces_may_be_mixed_and_a_syntax_error_gives_no_imports():
    mixed = "if x:\n\timport one\n        import two"
    assert [each.module for each in scan(parsed_with_mixed_indents(mixed))] == ["one", "two"]
    assert scan(parsed_with_mixed_indents("import one\nif")) == []
