"""The four rules of what a light remembers, written from docs/api.md. It imports nothing of the package."""


class Playing:
    """Steps of (brightness, ms, color), begun at a brightness."""

    def __init__(self, steps, n, start, color, is_move=False):
        self.steps, self.n, self.start, self.own_color, self.is_move = steps, n, start, color, is_move
        self.lap_ms = sum(ms for _, ms, _ in steps)
        self.ms = 0

    @property
    def ms_left(self):
        return self.n * self.lap_ms - self.ms if self.n else float("inf")

    def _now(self):
        laps, ms = divmod(self.ms, self.lap_ms)
        before, color = self.start, self.own_color
        if laps:
            before, color = self.steps[-1][0], self.last_color
        for brightness, length, named in self.steps:
            color = named or color
            if ms < length:
                return before + (brightness - before) * ms / length, color
            before, ms = brightness, ms - length

    brightness = property(lambda self: self._now()[0])
    color = property(lambda self: self._now()[1])
    last_color = property(lambda self: [self.own_color, *(color for _, _, color in self.steps if color)][-1])


class Light:
    def __init__(self, color):
        self.level, self.lit, self.color = 0, 1, color  # the request: its brightness, the last lit one, and its colour
        self.effect = self.notification = None
        self.dimmer = 1

    @property
    def state(self):
        return {"on": self.level > 0, "brightness": self.lit} | ({"color": list(self.color)} if self.color else {})

    @property
    def brightness(self):
        return self._brightness_of(self.notification or self.effect)

    @property
    def busy(self):
        return bool(self.notification or self.effect)

    def _brightness_of(self, layer):
        return layer.brightness if layer else self.level

    def _color_beneath(self):
        return self.effect.color if self.effect else self.color

    # 1. A move counts from its start.

    def set(self, on=None, brightness=None, color=None, ms=0):
        start = self.brightness
        is_on = on is not False and brightness != 0
        self.color = color or (self._color_beneath() if brightness and is_on else self.color)
        self.lit = brightness or self.lit
        self.level = self.lit * is_on
        self.effect = self.notification = None
        if ms:
            self.effect = Playing([(self.brightness, ms, None)], 1, start, self.color, is_move=True)

    def on(self):
        self.set(on=True)

    def off(self):
        self.set(on=False)

    def fade(self, brightness, ms):
        self.set(brightness=brightness, ms=ms)

    def fade_color(self, color, ms):
        self.set(color=color, ms=ms)

    # 2. A pattern writes the request only when it ends.

    def play(self, steps, n):
        self.effect, self.notification = Playing(steps, n, self.brightness, self._color_beneath()), None

    def blink(self, ms, n):
        self.play([(self.lit, 0, None), (self.lit, ms, None), (0, 0, None), (0, ms, None)], n)

    def pulse(self, ms, n):
        self.play([(self.lit, ms // 2, None), (0, ms // 2, None)], n)

    def advance(self, ms):
        if self.notification:
            spent = min(ms, self.notification.ms_left)
            self.notification.ms += spent
            self.notification = self.notification if self.notification.ms_left else None
            ms -= spent
        if self.effect:
            self.effect.ms += ms
            if self.effect.ms_left <= 0:
                self.set(brightness=self.effect.steps[-1][0], color=self.effect.last_color)

    # 3. A notification never writes it, and no call builds on it.

    def notify(self, steps, n):
        self.notification = Playing(steps, n, self.brightness, self._color_beneath())

    def _beneath(self):
        return self._brightness_of(self.effect) or (self.lit if self.effect and not self.effect.n else 0)

    def toggle(self):
        self.set(on=not self._beneath())

    def nudge(self, delta):  # 4. The dimmer comes last, so it has no part in this.
        self.set(brightness=max(0, min(1, self._beneath() + delta)))

    def stop(self, color_shown):
        if self.notification:
            self.notification = None
        elif self.effect:
            self.level = self.effect.brightness
            if self.level:
                self.color = color_shown
                self.lit = self.level if self.effect.is_move else self.lit
            self.effect = None
