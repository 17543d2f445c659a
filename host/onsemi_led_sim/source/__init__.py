"""Reads a program's source and rewrites it. Everything here runs on CPython, even for a program that MicroPython runs.

decoding.py turns a file into text, and scanning.py lists the imports in it. `onsemi-led flash` uses those two as well.
rewriting.py adds the calls through which the simulator keeps control of a running program, on either interpreter.
dialect/ rewrites a program further when CPython is to run it.
"""
