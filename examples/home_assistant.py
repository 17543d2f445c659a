"""A Home Assistant light on a Pico W: MQTT's JSON schema, with discovery, colour temperature and state reports.

It needs Home Assistant 2025.2 or later, and umqtt.simple. docs/network.md says how to get that, and how to try
this in the simulator.
"""

import binascii
import json
import time

import machine
import network
from umqtt.simple import MQTTClient, MQTTException

from onsemi_led import NCP5623B, kelvin

WIFI_NAME, WIFI_KEY = "your network", "your key"
BROKER, PORT = "127.0.0.1", 1883  # a board needs your broker's address
USER, PASSWORD = None, None

MIN_KELVIN, MAX_KELVIN = 2000, 6500
LONGEST_SECONDS = 6553  # the longest transition that Home Assistant sends
TIMEOUT_SECONDS, RETRY_SECONDS = 10, 2
HEARTBEAT_MS = 20_000

ID = "onsemi_led_" + binascii.hexlify(machine.unique_id()).decode()
COMMANDS, STATE, AVAILABILITY = ID + "/set", ID + "/state", ID + "/availability"
DISCOVERY = "homeassistant/light/" + ID + "/config"
CONFIG = {
    "schema": "json",
    "name": None,  # the light takes its device's name
    "unique_id": ID,
    "device": {"identifiers": [ID], "name": "onsemi LED", "model": "NCP5623B"},
    "command_topic": COMMANDS,
    "state_topic": STATE,
    "availability_topic": AVAILABILITY,
    "brightness": True,
    "supported_color_modes": ["rgb", "color_temp"],
    "color_temp_kelvin": True,
    "min_kelvin": MIN_KELVIN,
    "max_kelvin": MAX_KELVIN,
}


class Lamp:
    """Speaks Home Assistant's JSON for a colour light."""

    def __init__(self, light: NCP5623B) -> None:
        self.light = light
        self.temperature: int | None = None  # while the colour is a white

    def obey(self, command: dict) -> None:
        """A bad command raises before it changes anything."""
        if not isinstance(command, dict) or command.get("state") not in ("ON", "OFF"):
            raise ValueError("state must be ON or OFF")
        on, brightness, color, temperature, ms = command["state"] == "ON", None, None, self.temperature, 0
        if "brightness" in command:
            brightness = number(command, "brightness", 0, 255) / 255
        if "color" in command:
            color, temperature = [round(number(command["color"], key, 0, 255)) for key in "rgb"], None
        elif "color_temp" in command:  # an automation may ask for more than the range that it was told
            temperature = min(max(round(number(command, "color_temp", 1, 100_000)), MIN_KELVIN), MAX_KELVIN)
            color = kelvin(temperature)
        if "transition" in command:
            ms = round(1000 * number(command, "transition", 0, LONGEST_SECONDS))
        flashes = max(1, round(2 * number(command, "flash", 0, LONGEST_SECONDS))) if "flash" in command else 0
        if brightness == 0 or color == [0, 0, 0]:
            on, brightness, color, temperature = False, None, None, self.temperature

        if not (on and flashes):  # an ON with a flash gives its colour and brightness to the flash alone
            self.light.set(on=on, brightness=brightness, color=color, ms=ms)
            self.temperature = temperature
        if flashes:  # a notification, after which the light goes on as it was
            level = brightness or 1
            self.light.notify([(level, 0, color), (level, 250), (0, 0), (0, 250)], n=flashes)

    def report(self) -> dict:
        """During a transition this is its end, as Home Assistant expects."""
        state = self.light.state
        report = {"state": "ON" if state["on"] else "OFF", "brightness": max(1, round(255 * state["brightness"]))}
        if self.temperature:
            report.update(color_mode="color_temp", color_temp=self.temperature)
        else:
            red, green, blue = state["color"]
            report.update(color_mode="rgb", color={"r": red, "g": green, "b": blue})
        return report


def number(fields: dict, key: str, low: float, high: float) -> float:
    value = fields.get(key) if isinstance(fields, dict) else None
    if type(value) not in (int, float) or not low <= value <= high:
        raise ValueError("%s must be a number from %d to %d" % (key, low, high))
    return value


class Session:
    """One connection to the broker."""

    def __init__(self, lamp: Lamp) -> None:
        self.lamp = lamp
        self.client = MQTTClient(ID, BROKER, PORT, USER, PASSWORD, keepalive=3 * HEARTBEAT_MS // 1000)
        self.client.set_callback(self.on_message)
        self.client.set_last_will(AVAILABILITY, "offline", retain=True)
        self.heard = True

    def run(self) -> None:
        """It ends only by raising."""
        self.client.connect(timeout=TIMEOUT_SECONDS)
        self.client.publish(DISCOVERY, json.dumps(CONFIG).encode(), retain=True)
        for topic in (AVAILABILITY, COMMANDS):
            self.client.sock.settimeout(TIMEOUT_SECONDS)  # umqtt.simple drops it at each packet
            self.client.subscribe(topic)
        self.report()
        print("connected to", BROKER, "as", ID)
        while self.heard:  # a broker that loses power closes nothing, so we listen for our own heartbeat
            self.heard, sent = False, time.ticks_ms()
            self.client.publish(AVAILABILITY, "online", retain=True)
            while time.ticks_diff(time.ticks_ms(), sent) < HEARTBEAT_MS:
                self.client.check_msg()
                time.sleep_ms(20)
        raise OSError("the broker is silent")

    def on_message(self, topic: bytes, payload: bytes) -> None:
        self.heard = True
        if topic.decode() == COMMANDS:
            try:
                self.lamp.obey(json.loads(payload))
            except (ValueError, RuntimeError, OSError) as error:  # also JSON that nests too deep, and a bus fault
                print("command failed:", error)
            self.report()

    def report(self) -> None:
        self.client.publish(STATE, json.dumps(self.lamp.report()), retain=True)

    def close(self) -> None:
        """With no goodbye, so that the broker sends our last will."""
        if self.client.sock:
            self.client.sock.close()


def join_wifi() -> None:
    wlan = network.WLAN(network.STA_IF)
    wlan.active(True)
    if not wlan.isconnected():
        wlan.disconnect()  # an ESP32 refuses connect() while it is still trying
        wlan.connect(WIFI_NAME, WIFI_KEY)
    for _ in range(10 * TIMEOUT_SECONDS):
        if wlan.isconnected():
            return
        time.sleep_ms(100)
    raise OSError("Wi-Fi status %d" % wlan.status())


lamp = Lamp(NCP5623B(machine.I2C(0, sda=machine.Pin(4), scl=machine.Pin(5))))
while True:
    session = Session(lamp)
    try:
        join_wifi()
        session.run()
    # umqtt.simple meets a packet that is cut short with IndexError or AssertionError, and a huge one with MemoryError.
    except (OSError, MQTTException, IndexError, AssertionError, MemoryError) as error:
        print("no broker:", repr(error))
    session.close()
    time.sleep(RETRY_SECONDS)
