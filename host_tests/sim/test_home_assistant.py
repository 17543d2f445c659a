"""examples/home_assistant.py, unchanged, with a stand-in for umqtt.simple and its broker."""

import json
from pathlib import Path
from types import SimpleNamespace

import pytest
from pytest import approx

EXAMPLE = Path(__file__).parents[2] / "examples/home_assistant.py"
# Of Home Assistant's "MQTT Light" page, under "JSON schema - Configuration".
DOCUMENTED_KEYS = set(
    "availability_topic brightness brightness_scale color_temp_kelvin command_topic device effect effect_list flash "
    "max_kelvin min_kelvin name optimistic qos retain schema state_topic supported_color_modes transition "
    "unique_id".split()
)
ORANGE = {"r": 250, "g": 90, "b": 10}


class Broker:
    """It is "up", "down" or "silent"."""

    def __init__(self):
        self.condition, self.retained, self.client, self.connections = "up", {}, None, 0

    def publish(self, topic, payload, retain=False):
        payload = payload.encode() if isinstance(payload, str) else payload
        if self.condition == "up":
            if retain:
                self.retained[topic] = payload
            if topic in self.client.topics:
                self.client.inbox.append((topic.encode(), payload))

    def require_up(self):
        if self.condition == "down":
            raise OSError(-1)


class Client:
    def __init__(self, broker, client_id, server, port, user, password, keepalive):
        assert server == "127.0.0.1"
        self.broker, self.publish = broker, broker.publish
        self.sock, self.topics, self.inbox = None, [], []
        self.subscribe = self.topics.append

    def set_callback(self, callback):
        self.callback = callback

    def set_last_will(self, topic, payload, retain):
        self.will = topic, payload, retain

    def connect(self, timeout):
        self.broker.require_up()
        self.sock = SimpleNamespace(settimeout=lambda seconds: None, close=lambda: self.publish(*self.will))
        self.broker.client = self
        self.broker.connections += 1

    def check_msg(self):
        self.broker.require_up()
        if self.inbox:
            self.callback(*self.inbox.pop(0))


@pytest.fixture
def home(led_bench):
    """Home Assistant's side, which knows only what discovery told it."""
    broker = Broker()
    client = SimpleNamespace(
        MQTTClient=lambda *args, **options: Client(broker, *args, **options), MQTTException=OSError
    )
    led_bench.add_module("umqtt.simple", client)
    led_bench.boot(EXAMPLE, for_ms=600)
    (topic,) = [topic for topic in broker.retained if topic.startswith("homeassistant/")]
    config = json.loads(broker.retained[topic])

    def state():
        return json.loads(broker.retained[config["state_topic"]])

    def send(command):
        broker.publish(config["command_topic"], command if isinstance(command, bytes) else json.dumps(command))
        led_bench.advance(60)
        return state()

    return SimpleNamespace(broker=broker, topic=topic, config=config, state=state, send=send)


def test_discovery(home):
    config = home.config
    assert home.topic == f"homeassistant/light/{config['unique_id']}/config" and set(config) <= DOCUMENTED_KEYS
    assert (config["schema"], config["supported_color_modes"]) == ("json", ["rgb", "color_temp"])
    assert home.broker.retained[config["availability_topic"]] == b"online" and home.state()["state"] == "OFF"
    assert home.broker.client.will == (config["availability_topic"], "offline", True)


def test_a_transition_is_reported_at_once_and_shown_over_its_time(led_bench, home):
    state = home.send({"state": "ON", "brightness": 70, "color": ORANGE, "transition": 2})
    assert state == {"state": "ON", "brightness": 70, "color_mode": "rgb", "color": ORANGE}
    led_bench.advance(1000)
    halfway = led_bench["rgb"].ma
    led_bench.advance(1100)
    red, green, blue = led_bench["rgb"].ma
    assert 0 < halfway[0] < red < 3 and red > green > blue
    assert home.send({"state": "OFF"}) == state | {"state": "OFF"} and led_bench["rgb"].standby
    assert home.send({"state": "ON"}) == state and led_bench["rgb"].ma == (red, green, blue)
    assert home.send({"state": "ON", "brightness": 0}) == state | {"state": "OFF"}


def test_colour_temperature_lasts_until_a_colour_comes(led_bench, home):
    warm = {"state": "ON", "brightness": 255, "color_mode": "color_temp", "color_temp": 2700}
    assert home.send({"state": "ON", "color_temp": 2700}) == warm
    red, green, blue = led_bench["rgb"].ma
    assert red == approx(30) and red > green > blue > 0
    assert home.send({"state": "ON", "brightness": 1}) == warm | {"brightness": 1} and led_bench["rgb"].lit
    assert home.send({"state": "ON", "color_temp": 9000})["color_temp"] == home.config["max_kelvin"]
    assert home.send({"state": "ON", "color": ORANGE})["color_mode"] == "rgb"


def test_a_flash_leaves_the_light_as_it_was(led_bench, home):
    assert home.send({"state": "ON", "flash": 2})["state"] == "OFF" and led_bench["rgb"].lit
    led_bench.advance(2000)
    assert led_bench["rgb"].standby


@pytest.mark.parametrize(
    "look", [{"color": ORANGE}, {"brightness": 90}, {"color_temp": 2700, "brightness": 200, "transition": 0.0}]
)
def test_a_flash_has_the_colour_and_brightness_that_came_with_it(led_bench, home, look):
    blue = {"state": "ON", "color": {"r": 0, "g": 0, "b": 255}, "brightness": 255}
    home.send(blue)
    home.send({"state": "ON"} | look)
    steady = led_bench["rgb"].ma
    state, before = home.send(blue), led_bench["rgb"].ma
    assert home.send({"state": "ON", "flash": 2} | look) == state and led_bench["rgb"].ma == steady != before
    led_bench.advance(250)
    assert not led_bench["rgb"].lit
    led_bench.advance(1750)
    assert led_bench["rgb"].ma == before


def test_switching_off_with_a_flash_ends_dark(led_bench, home):
    state = home.send({"state": "ON", "color": ORANGE})
    assert home.send({"state": "OFF", "flash": 2}) == state | {"state": "OFF"} and led_bench["rgb"].lit
    led_bench.advance(2000)
    assert led_bench["rgb"].standby


def test_the_longest_transition_that_home_assistant_sends(led_bench, home):
    """Its light.turn_on and turn_off cut a longer one to 6553 s."""
    home.send({"state": "ON", "color": {"r": 255, "g": 0, "b": 0}})
    assert home.send({"state": "OFF", "transition": 6553.0})["state"] == "OFF"
    led_bench.advance(1000)
    assert led_bench["rgb"].ma[0] > 29


def test_a_bad_message_changes_nothing(led_bench, home, capsys):
    state, shown = home.send({"state": "ON", "color_temp": 3000}), led_bench["rgb"].ma
    bad = [b"", b"{", b"\xff\xfe{", b"[" * 100_000, None, [], {}, {"state": "on"}, {"state": ["ON"]}]
    fields = [("brightness", 256), ("brightness", "9"), ("brightness", True), ("color", [1, 2, 3]), ("flash", "long")]
    fields += [("color", {"h": 1, "s": 2}), ("color_temp", None), ("transition", -1), ("transition", float("nan"))]
    bad += [{"state": "ON", "flash": 2, "brightness": 256}]
    for command in bad + [{"state": "OFF", key: value} for key, value in fields]:
        assert (home.send(command), led_bench["rgb"].ma) == (state, shown)
    assert capsys.readouterr().out.count("command failed") == len(bad + fields) and home.broker.connections == 1


def test_a_bus_fault_keeps_the_connection(led_bench, home):
    led_bench["rgb"].connected = False
    home.send({"state": "ON", "color": ORANGE})
    led_bench["rgb"].connected = True
    assert home.send({"state": "ON"})["state"] == "ON" and led_bench["rgb"].lit and home.broker.connections == 1


@pytest.mark.parametrize("condition, ms", [("down", 5000), ("silent", 41_000)])
def test_a_lost_broker_leaves_the_light_on_and_is_told_everything_again(led_bench, home, condition, ms):
    state, retained = home.send({"state": "ON", "color": ORANGE}), dict(home.broker.retained)
    home.broker.condition = condition
    home.broker.retained.clear()
    led_bench.advance(ms)
    home.broker.condition = "up"
    led_bench.advance(2100)
    assert led_bench["rgb"].lit and home.broker.retained == retained and home.broker.connections == 2
    assert home.send({"state": "OFF"}) == state | {"state": "OFF"}


def test_a_quiet_broker_is_not_taken_for_a_lost_one(led_bench, home):
    led_bench.advance(65_000)
    assert home.broker.connections == 1
