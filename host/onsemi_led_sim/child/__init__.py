"""The child process of `onsemi-led sim`, which plays the board. It boots the firmware and runs a program or the REPL.

The process is unix MicroPython where that is installed, and CPython elsewhere, so these files use only what both have.
session.py is the place to start. The command itself, in onsemi_led_tools/sim/, imports only the constants of link.py.
"""
