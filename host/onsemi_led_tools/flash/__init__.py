"""Getting the firmware onto a board."""
