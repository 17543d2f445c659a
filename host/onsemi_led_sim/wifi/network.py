"""The board's network module. Any network can be joined with any key, and the board's address is loopback."""

from ..clock import MS
from ..machine.microcontroller import current
from ..unsimulated import advice
from .fence import ANY, LOOPBACK
from .stack import current_stack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["AP_IF", "STA_IF", "WLAN", "country", "hostname"]

STA_IF, AP_IF = 0, 1

_JOIN_NS = 300 * MS  # long enough to catch a program that does not wait
_SCAN_NS = 100 * MS
_NETMASK = "255.0.0.0"
_RSSI, _CHANNEL = -50, 6
_MAC_START = b"\x02\x00\x00\x00\x00"  # a locally administered one

_RP2_CONSTANTS = {
    "STAT_IDLE": 0, "STAT_CONNECTING": 1, "STAT_GOT_IP": 3,
    "STAT_CONNECT_FAIL": -1, "STAT_NO_AP_FOUND": -2, "STAT_WRONG_PASSWORD": -3,
}  # fmt: skip
_ESP32_CONSTANTS = {
    "STAT_IDLE": 1000, "STAT_CONNECTING": 1001, "STAT_GOT_IP": 1010,
    "STAT_BEACON_TIMEOUT": 200, "STAT_NO_AP_FOUND": 201, "STAT_WRONG_PASSWORD": 202,
    "STAT_ASSOC_FAIL": 203, "STAT_CONNECT_FAIL": 203, "STAT_HANDSHAKE_TIMEOUT": 204,
    "AUTH_OPEN": 0, "AUTH_WEP": 1, "AUTH_WPA_PSK": 2, "AUTH_WPA2_PSK": 3, "AUTH_WPA_WPA2_PSK": 4,
    "AUTH_WPA3_PSK": 6, "AUTH_WPA2_WPA3_PSK": 7,
}  # fmt: skip
_OLD_NAMES = {"essid": "ssid", "password": "key", "authmode": "security", "dhcp_hostname": "hostname"}


class _Interface:
    """What every WLAN object of one interface shares."""

    def __init__(self, number: int) -> None:
        self.is_active = False
        self.joined_ns: int | None = None
        self.settings: dict[str, Any] = {
            "mac": _MAC_START + bytes([number + 1]),
            "ssid": "",
            "channel": _CHANNEL,
            "security": WLAN.SEC_OPEN,
            "pm": WLAN.PM_PERFORMANCE,
            "txpower": 20,
        }


class WLAN:
    IF_STA, IF_AP = STA_IF, AP_IF
    PM_NONE, PM_PERFORMANCE, PM_POWERSAVE = 0, 1, 2
    SEC_OPEN, SEC_WPA2, SEC_WPA_WPA2, SEC_WPA3, SEC_WPA2_WPA3 = 0, 3, 4, 6, 7

    def __init__(self, interface: int = STA_IF) -> None:
        if interface not in (STA_IF, AP_IF):
            raise ValueError("invalid WLAN interface identifier")
        self._number = interface

    def active(self, is_active: "bool | None" = None) -> bool:
        interface = self._interface()
        if is_active is not None:
            interface.is_active = bool(is_active)
            if not is_active:
                interface.joined_ns = None
            elif self._number == AP_IF:
                interface.joined_ns = 0
        return interface.is_active

    def connect(self, ssid: "str | None" = None, key: "str | None" = None, **options: object) -> None:
        """It returns at once."""
        interface = self._active_interface()
        if not all(isinstance(text, (str, bytes)) for text in (ssid, key) if text is not None):
            raise TypeError("the network's name and key must be text")
        if ssid is not None:
            interface.settings["ssid"] = ssid.decode() if isinstance(ssid, bytes) else ssid
        interface.joined_ns = current().clock.now_ns + _JOIN_NS

    def disconnect(self) -> None:
        self._interface().joined_ns = None

    def deinit(self) -> None:
        self.active(False)

    def isconnected(self) -> bool:
        joined_ns = self._interface().joined_ns
        return joined_ns is not None and current().clock.now_ns >= joined_ns

    def status(self, param: "str | None" = None) -> "Any":
        if param == "rssi":
            return _RSSI
        if param == "stations":
            return []
        if param is not None:
            raise ValueError("unknown status param")
        if self._interface().joined_ns is None:
            return _constants()["STAT_IDLE"]
        return _constants()["STAT_GOT_IP" if self.isconnected() else "STAT_CONNECTING"]

    def scan(self) -> "list[tuple]":
        """One network: the last one joined, if there is one."""
        ssid = self._active_interface().settings["ssid"] or "simulated"
        current().clock.sleep(_SCAN_NS)
        return [(ssid.encode(), _MAC_START + b"\xff", _CHANNEL, _RSSI, self.SEC_WPA2, False)]

    def ifconfig(self, addresses: "tuple | str | None" = None) -> "tuple[str, str, str, str] | None":
        """A fixed address is taken and not used, so that the one which a program prints can be reached."""
        if addresses is not None:
            if addresses != "dhcp" and len(addresses) != 4:
                raise ValueError("ifconfig takes (address, netmask, gateway, DNS server)")
            return None
        return (LOOPBACK, _NETMASK, LOOPBACK, LOOPBACK) if self.isconnected() else (ANY, ANY, ANY, ANY)

    def ipconfig(self, param: "str | None" = None, **settings: object) -> "Any":
        if param is None:
            return None
        addresses: Any = self.ifconfig()
        known = {"addr4": addresses[:2], "gw4": addresses[2], "dhcp4": True, "has_dhcp4": self.isconnected()}
        if param not in known:
            raise ValueError("unexpected key")
        return known[param]

    def config(self, param: "str | None" = None, **settings: "Any") -> "Any":
        kept = self._interface().settings
        for name, value in settings.items():
            kept[_OLD_NAMES.get(name, name)] = value
        if "hostname" in kept:
            hostname(kept.pop("hostname"))
        if param is None:
            return None
        param = _OLD_NAMES.get(param, param)
        if param == "hostname":
            return hostname()
        if param not in kept or param == "key":
            raise ValueError("unknown config param")
        return kept[param]

    def _interface(self) -> _Interface:
        stack = current_stack()
        stack.clock.poll()
        if self._number not in stack.interfaces:
            stack.interfaces[self._number] = _Interface(self._number)
        return stack.interfaces[self._number]

    def _active_interface(self) -> _Interface:
        interface = self._interface()
        if not interface.is_active:
            raise OSError("the interface is not active: call active(True) first")
        return interface


def hostname(name: "str | None" = None) -> "str | None":
    return _setting("hostname", name, "PicoW" if current().rp2 else "mpy-" + current().name)


def country(code: "str | None" = None) -> "str | None":
    return _setting("country", code, "XX")


def _setting(name: str, value: "str | None", default: str) -> "str | None":
    if value is None:
        return current_stack().settings.get(name, default)
    current_stack().settings[name] = value
    return None


def _constants() -> "dict[str, int]":
    return _RP2_CONSTANTS if current().rp2 else _ESP32_CONSTANTS


def __getattr__(name: str) -> int:
    if name.startswith("STAT_") or name.startswith("AUTH_"):
        if name in _constants():
            return _constants()[name]
        raise AttributeError("this port has no network.%s" % name)
    raise AttributeError(advice("network." + name))
