"""The REPL, fed by a pipe."""

import time


def test_the_repl_takes_blocks_echoes_values_and_goes_on_after_an_error(cli):
    result = cli("sim", stdin="for n in (1, 2):\n    lcd.step = n\nlcd.step\nlcd.step = 9\n1 +\n'µ' * 2\n")
    assert result.stdout.replace("\\xb5", "µ") == "  lcd: 77.09 mA peak\n2\n'µµ'\n"
    assert result.returncode == 1 and "ValueError: step" in result.stderr and "SyntaxError" in result.stderr


def test_time_passes_at_the_idle_repl(start_sim):
    repl = start_sim()
    print("lcd.fade(1, 200); print('started')", file=repl.stdin)
    assert repl.stdout.readline() == "started\n"
    time.sleep(1.5)
    assert repl.communicate("lcd.step\n")[0].startswith("7\n")


def test_paste_mode_input_and_a_reset(cli):
    typed = "\x05\ndef f():\n\n    return input('? ')\nprint(f())\n\x04\nhi\nimport machine\nmachine.reset()\n"
    result = cli("sim", stdin=typed + "'f' in globals(), lcd.step\n")
    assert (result.returncode, result.stdout) == (0, "? hi\n(False, 0)\n") and "Reset at" in result.stderr
