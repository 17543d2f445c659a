"""A slip in a name is an error, and the user's own names are not."""

import machine
import pytest

from rigs import Rig


@pytest.mark.parametrize(
    "kind, name, hint",
    [
        ("rgb", "colour", "did you mean color"),
        ("rgb", "Color", "did you mean color"),
        ("channel", "brigthness", "did you mean brightness"),
        ("backlight", "current", "did you mean current_ma"),
        ("panel", "dimer", "did you mean dimmer"),
        ("ncp5008", "duty", "use brightness"),
        ("ncp5008", "value", "did you mean brightness"),
        ("rgb", "value", "did you mean brightness"),
        ("rgb", "red", "did you mean color"),
        ("rgb", "green", "did you mean color"),
        ("rgb", "blue", "did you mean color"),
        ("local", "on", r"call on\(\)"),
    ],
)
def test_a_misspelt_attribute_is_an_error(bench, kind, name, hint):
    with pytest.raises(AttributeError, match=hint):
        setattr(Rig(bench, kind).light, name, 1)


def test_the_users_own_attributes_and_subclasses_are_left_alone(bench):
    rgb = Rig(bench, "rgb")

    class Lamp(type(rgb.light)):
        def paint(self, colour):
            self.colour = self.color = colour

    rgb.light.room, rgb.light.timer = "hall", 3
    lamp = Lamp(machine.I2C(0))
    lamp.paint("red")
    assert (rgb.light.room, lamp.colour, lamp.color) == ("hall", "red", (255, 0, 0))
