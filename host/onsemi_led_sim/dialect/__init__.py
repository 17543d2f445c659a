"""What CPython lacks of MicroPython's language, and of its modules that need no hardware. Only CPython imports this."""
