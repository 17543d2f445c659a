"""Runs a whole program on a bench, as a board does: with files, resets and endless loops."""
