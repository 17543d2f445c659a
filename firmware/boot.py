# onsemi_led: makes the LEDs dark, then makes each light in led_board.py a global.
try:
    from onsemi_repl import start

    start(globals())
except (Exception, SystemExit) as error:  # MicroPython would skip main.py, which may be able to fetch a repair
    import sys

    print("boot.py could not set up the lights. If an update was cut short, install onsemi_led again.")
    sys.print_exception(error)  # type: ignore[attr-defined]
else:
    import builtins  # a light may have taken the name `open` or `print`

    try:
        builtins.open("main.py").close()
    except OSError:  # there is no program, so the REPL comes next
        builtins.print("onsemi_led: type commands() to see what this board's lights can do.")
