"""A program may import boot.py, and is told if its own boot.py does not start the lights."""

import pytest

from onsemi_led_tools.flash.checks import START_LINES

OWN_BOOT = "import onsemi_repl\nonsemi_repl.start(globals())"


@pytest.mark.parametrize("files", [{}, {"boot.py": OWN_BOOT}], ids=["the package's", "its own"])
def test_a_module_gets_the_same_lights_from_boot_py_after_each_reset(run, files):
    main = """
        import machine
        lcd.step = 3
        import app, boot
        print(app.lcd is boot.lcd is lcd, app.lcd.step)
        lcd.off()
        machine.deepsleep(1500)
    """
    assert run(main, **files, **{"lib/app.py": "from boot import lcd"}) == (["True 3"] * 2, "")


@pytest.mark.parametrize(
    "main, boot, is_told",
    [
        ("rgb.on()", "", True),
        ("from boot import rgb", "", True),
        ("import boot\nboot.demo()", "", True),
        ("import machine\ntimer = machine.Timer(period=5, callback=lambda _: rgb.on())", "", True),
        ("rbg.on()", "", False),
        ("None.off()", "", False),
        ("del rgb\nrgb.on()", OWN_BOOT, False),
    ],
)
def test_a_missing_light_brings_the_hint_of_flash(run, main, boot, is_told):
    error = run(main, **{"boot.py": boot})[1]
    assert "Error" in error and (START_LINES in error) == is_told
