"""A module a chip family: pins, bus and timing. Import the classes from onsemi_led."""
