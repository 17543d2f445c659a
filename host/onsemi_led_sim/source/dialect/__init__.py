"""Lets CPython run MicroPython's dialect of Python, such as const() and @micropython.viper.

compiling.py rewrites the program. The other files hold the functions that the rewritten program calls.
"""
