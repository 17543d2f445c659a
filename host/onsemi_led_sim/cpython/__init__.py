"""Makes CPython stand in for a board. MicroPython never imports these files.

They run under pytest, and in the child process of `onsemi-led sim` on a computer that has no unix MicroPython.
additions.py adds what CPython lacks, such as time.ticks_ms(). world.py gives a program the board's modules without
taking CPython's away from pytest. booting.py holds the bench that the led_bench fixture gives to a test.
"""
