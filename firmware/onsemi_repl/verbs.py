"""What commands() shows: all that a board's lights can do, on one screen."""

from onsemi_led.lights.light import Device, Light

_WIDTH = 80
_INDENT = 15

_COMMON = """\
Board          status()  scan()  demo()  off()  retry()  commands()
Every light    .brightness = 0.5  .current_ma = 5  .dimmer = 0.3  .nudge(0.1)
               .on()  .off()  .toggle()  .is_on  .state  .as_pin()
               .set(on=True, brightness=1, ms=500)  .refresh()  .deinit()
  its limits   .configure(max_ma=10), or assign one that is listed below
  its effects  .fade(1, 500)  .blink(100, 900)  .pulse(2000, n=3)
               .play([(1, 200), (0, 800)])  .notify([(1, 0), (0, 300)], n=2)
               .busy  .stop()  .wait()  await .done()"""

# How one would type a member that only some lights have. Any other, such as a limit, is listed by its name.
_EXTRAS = (
    ("color", ".color = 'orange'"),
    ("fade_color", ".fade_color('blue', 500)"),
    ("cycle", ".cycle()"),
    ("step", ".step = 3"),
    ("pwm", ".pwm = (31, 0, 0)"),
    ("ramp", ".ramp(20, 40)"),
    ("strobe", ".strobe(50)"),
    ("firing", "with .firing():"),
    ("photo_ua", ".photo_ua = 10"),
    ("duty", ".duty = 0.5"),
    ("restart", ".restart()"),
)


def lights_of(name: str, device: Device) -> "list[tuple[str, Device]]":
    """A device's lights, by the names that one would type."""
    banks = [(name + "." + bank, getattr(device, bank)) for bank in ("backlight", "flash") if hasattr(device, bank)]
    return banks or [(name, device)]


def show(devices: "list[tuple[str, Device]]") -> None:
    lights = [light for name, device in devices for light in lights_of(name, device)]
    _print_row("Lights", ", ".join(name for name, _ in lights).split() or ["none"], " ")
    print(_COMMON)
    kinds = [type(light) for _, light in lights]
    for index, kind in enumerate(kinds):
        if kind not in kinds[:index]:  # lights of one kind share a row
            names = ", ".join(name for name, light in lights if type(light) is kind)
            members = {name for name in dir(lights[index][1]) if name[0] != "_"} - set(dir(Light))
            plain = ["." + name for name in sorted(members - set(dict(_EXTRAS)))]
            _print_row(names, [example for member, example in _EXTRAS if member in members] + plain, "  ")
    print("To import      from onsemi_led import hsv, kelvin, suspend, resume, preload")


def explain(about: tuple, devices: "list[tuple[str, Device]]") -> None:
    """Print what one light can do. For anything else, call MicroPython's own help()."""
    if len(about) == 1 and isinstance(about[0], Device):
        print(repr(about[0]))
        show([(name, device) for name, device in devices if device is about[0]] or [("light", about[0])])
        print("The manual     docs/api.md, in onsemi_led's folder on your computer")
    else:
        help(*about)
        if not about:
            print("For this board's lights, type commands().")


def _print_row(heading: str, words: "list[str]", gap: str) -> None:
    line = heading + " " * max(1, _INDENT - len(heading))
    for word in words:
        if len(line) + len(word) > _WIDTH:
            print(line.rstrip())
            line = " " * _INDENT
        line += word + gap
    print(line.rstrip())
