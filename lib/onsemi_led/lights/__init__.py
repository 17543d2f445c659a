"""A module a chip family: the constructor, limits in mA, and that chip's own members. Import them from onsemi_led."""
