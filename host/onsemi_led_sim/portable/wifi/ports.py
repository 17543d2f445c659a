"""The names and values in which Wi-Fi differs between the rp2 and esp32 ports.

An argument is accepted if any MicroPython from 1.25 on accepts it. RP2 follows extmod/network_cyw43.c and
network_lwip.c. ESP32 follows ports/esp32/network_wlan.c and network_common.c.
"""

from collections import namedtuple

STA_IF, AP_IF = 0, 1

# The types that an argument can have.
TEXT, BUFFER = (str, bytes), (str, bytes, bytearray, memoryview)
WHOLE, NUMBER, ANYTHING = (int, bool), (int, float), (object,)
NONE = (type(None),)

Port = namedtuple(
    "Port",
    (
        "module_constants",
        "class_constants",
        "connect_keywords",  # each keyword, with the types that it takes
        "scan_keywords",
        "config_keywords",
        "config_defaults",  # each setting that config() can read, besides "mac" and "hostname"
        "set_only_on",  # each setting that only one interface takes, with that interface
        "read_only_on",
        "old_config_names",
    ),
)

RP2 = Port(
    module_constants={
        "STAT_IDLE": 0, "STAT_CONNECTING": 1, "STAT_GOT_IP": 3,
        "STAT_CONNECT_FAIL": -1, "STAT_NO_AP_FOUND": -2, "STAT_WRONG_PASSWORD": -3,
    },
    class_constants={
        "PM_NONE": 0x10, "PM_PERFORMANCE": 0xA11142, "PM_POWERSAVE": 0x11,
        "SEC_OPEN": 0, "SEC_WPA_WPA2": 0x400006, "SEC_WPA3": 0x1000004, "SEC_WPA2_WPA3": 0x1400004,
    },
    connect_keywords={
        "ssid": BUFFER, "key": BUFFER + NONE, "bssid": BUFFER + NONE,
        "security": WHOLE, "auth": WHOLE, "channel": WHOLE,
    },
    scan_keywords={"passive": ANYTHING, "ssid": BUFFER + NONE, "essid": BUFFER + NONE, "bssid": BUFFER + NONE},
    config_keywords={
        "ssid": TEXT, "key": TEXT, "hostname": TEXT, "channel": WHOLE, "security": WHOLE, "pm": WHOLE,
        "txpower": WHOLE, "antenna": WHOLE, "monitor": WHOLE, "trace": WHOLE,
    },
    config_defaults={"ssid": "", "channel": 6, "security": 0, "pm": 0xA11142, "txpower": 20, "antenna": 0},
    set_only_on={},
    read_only_on={},
    old_config_names={"essid": "ssid", "password": "key"},
)  # fmt: skip

ESP32 = Port(
    module_constants={
        "STAT_IDLE": 1000, "STAT_CONNECTING": 1001, "STAT_GOT_IP": 1010,
        "STAT_BEACON_TIMEOUT": 200, "STAT_NO_AP_FOUND": 201, "STAT_WRONG_PASSWORD": 202,
        "STAT_ASSOC_FAIL": 203, "STAT_CONNECT_FAIL": 203, "STAT_HANDSHAKE_TIMEOUT": 204,
        "AUTH_OPEN": 0, "AUTH_WEP": 1, "AUTH_WPA_PSK": 2, "AUTH_WPA2_PSK": 3, "AUTH_WPA_WPA2_PSK": 4,
        "AUTH_WPA3_PSK": 6, "AUTH_WPA2_WPA3_PSK": 7,
    },
    class_constants={
        "PM_NONE": 0, "PM_PERFORMANCE": 1, "PM_POWERSAVE": 2,
        "SEC_OPEN": 0, "SEC_WEP": 1, "SEC_WPA": 2, "SEC_WPA2": 3, "SEC_WPA_WPA2": 4, "SEC_WPA3": 6, "SEC_WPA2_WPA3": 7,
    },
    connect_keywords={"bssid": TEXT + NONE},
    scan_keywords={},
    config_keywords={
        "ssid": TEXT, "key": TEXT, "hostname": TEXT, "channel": WHOLE, "security": WHOLE, "pm": WHOLE,
        "txpower": NUMBER, "mac": BUFFER, "hidden": ANYTHING, "max_clients": WHOLE, "reconnects": WHOLE,
        "protocol": WHOLE, "bandwidth": WHOLE,
    },
    config_defaults={
        "ssid": "", "channel": 6, "security": 0, "pm": 1, "txpower": 20.0, "hidden": False, "max_clients": 4,
        "reconnects": -1, "protocol": 7, "bandwidth": 1, "ifname": "lo0",
    },
    set_only_on={
        "ssid": AP_IF, "key": AP_IF, "security": AP_IF, "hidden": AP_IF, "max_clients": AP_IF, "reconnects": STA_IF,
    },
    read_only_on={"security": AP_IF, "hidden": AP_IF, "hostname": STA_IF, "reconnects": STA_IF},
    old_config_names={"essid": "ssid", "password": "key", "authmode": "security", "dhcp_hostname": "hostname"},
)  # fmt: skip


class WlanConstants:
    """The base of network.WLAN, which holds the constants of the port in use."""


_in_use = RP2


def port_in_use() -> Port:
    """The port of the current bench, or of the last one. A module may read a constant before there is any bench."""
    return _in_use


def use_port(port: Port) -> None:
    global _in_use
    _in_use = port
    for name in ESP32.class_constants:
        if name in port.class_constants:
            setattr(WlanConstants, name, port.class_constants[name])
        elif hasattr(WlanConstants, name):
            delattr(WlanConstants, name)


use_port(RP2)
