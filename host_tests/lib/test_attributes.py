"""A slip in a name is an error, and the user's own names are not."""

import asyncio

import machine
import pytest

from rigs import Rig, members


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


@pytest.mark.parametrize("name", ["red", "green", "blue", "value", "dim", "colours"])
def test_only_what_is_meant_as_a_level_is_refused(bench, name):
    rgb = Rig(bench, "rgb").light
    for own in (rgb.channels[0], machine.Pin(7), print, None):
        setattr(rgb, name, own)
        assert getattr(rgb, name) is own


USES = {
    "on": (), "off": (), "toggle": (), "nudge": (0.1,), "fade": (0.5, 50), "blink": (9, 9, 1), "pulse": (20, 1),
    "play": ([(1, 9)],), "notify": ([(1, 9)],), "stop": (), "wait": (), "refresh": (), "fade_color": ("red", 9),
    "cycle": (20, 1), "ramp": (5, 8), "strobe": (5,), "restart": (), "set": (), "configure": (), "__repr__": (),
    "deinit": (), "firing": (), "as_pin": (),
}  # fmt: skip


def test_a_subclass_may_give_any_public_member_a_meaning_of_its_own(rig):
    def own(*_, **__):
        pytest.fail("the light called one of the subclass's own members")

    light, ours = rig.light, type(rig.light)
    public = members(ours)
    object.__setattr__(light, "__class__", type("Users", (ours,), dict.fromkeys(public, property(own, own))))
    for name in public:
        member = getattr(ours, name)
        if isinstance(member, property):
            member.fget(light)
            if member.fset:
                member.fset(light, (0, 0, 0) if name == "pwm" else 0)
    asyncio.run(ours.done(light))
    for name, arguments in USES.items():
        if hasattr(ours, name):
            getattr(ours, name)(light, *arguments)
    assert {name for name in public if callable(getattr(ours, name))} <= {*USES, "done"}


@pytest.mark.parametrize(
    "slip",
    [
        lambda light: light.value(1),
        lambda light: light.init(machine.Pin.OUT, value=1),
        lambda light: light.duty_u16(30_000),
        lambda light: light.freq(1000),
        lambda light: light(1),
    ],
)
def test_using_a_light_as_a_pin_names_as_pin(rig, slip):
    with pytest.raises((AttributeError, TypeError), match=r"as_pin\(\)") as error:
        slip(rig.light)
    assert "Stepped" not in str(error.value) and not rig.ma


@pytest.mark.parametrize("name", ["duty_cycle", "duty_u16", "level", "freq"])
def test_a_pwms_attribute_is_kept_with_one_hint(rig, capsys, name):
    for value in (1000, 2000):
        setattr(rig.light, name, value)
    assert getattr(rig.light, name) == 2000 and not rig.ma
    assert capsys.readouterr().out.count("as_pin()") == 1


def test_an_attribute_that_is_no_number_gets_no_hint(rig, capsys):
    rig.light.level = "ground floor"
    assert not capsys.readouterr().out and not hasattr(rig.light, "room")


@pytest.mark.parametrize("name", ["pulse", "strobe", "as_pin", "brightness"])
def test_an_ncp5608_names_its_two_lights(bench, name):
    with pytest.raises(AttributeError, match=r"\.backlight and \.flash"):
        getattr(Rig(bench, "torch").driver, name)


def test_no_message_names_an_inner_class(bench):
    backlight = Rig(bench, "backlight").light
    for slip in (lambda: backlight.value, lambda: backlight[0], lambda: setattr(backlight, "colour", "red")):
        with pytest.raises((AttributeError, TypeError), match="Backlight"):
            slip()


def test_small_numbers_are_written_out(bench):
    lcd = Rig(bench, "ncp5008").light
    lcd.brightness, lcd.dimmer = 0.0000333, 0.00001
    assert "brightness 0.0000333, dimmer 0.0000333," in repr(lcd)
