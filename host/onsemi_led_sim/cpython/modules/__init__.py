"""Modules that MicroPython has built in, written again for CPython: framebuf, uctypes and asyncio's streams."""
