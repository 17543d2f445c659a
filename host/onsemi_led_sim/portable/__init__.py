"""The simulated board. Everything here runs on both MicroPython and CPython, so it uses only what both have.

bench.py is the place to start. A bench holds a microcontroller (machine/), the chips (models/) and the wires between
them (circuit.py). runtime/ puts the fake modules where a program imports them, and program/ gives a whole program
its files and its resets.

One import leads out of this folder: on CPython, runtime/ loads cpython/additions.py.
"""
