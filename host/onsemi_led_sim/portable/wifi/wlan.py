"""network.WLAN. Any network can be joined with any key, and the board's address is loopback."""

import errno

from ..clock import MS, SECOND
from .arguments import (
    bytes_in,
    require_addresses,
    require_keywords,
    require_mac,
    require_query_or_settings,
    require_type,
    unknown,
)
from .fence import ANY, LOOPBACK
from .names import hostname
from .ports import AP_IF, NONE, RP2, STA_IF, TEXT, WHOLE, WlanConstants
from .stack import current_stack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_JOIN_NS = 300 * MS  # long enough to catch a program that does not wait
_PHONE_SECONDS = 30  # as long as a person takes to join an access point
_SCAN_NS = 100 * MS
_NETMASK = "255.0.0.0"
_RSSI, _CHANNEL, _WPA2 = -50, 6, 3
_MAC_START = b"\x02\x00\x00\x00\x00"  # a locally administered address, which no maker hands out
_PHONE_MAC, _ROUTER_MAC = _MAC_START + b"\xfe", _MAC_START + b"\xff"

# The security modes that the cyw43 driver takes. Two of them have no constant, and -1 asks for the default.
_RP2_SECURITIES = [-1, 0x200002, 0x400004] + [n for name, n in RP2.class_constants.items() if name.startswith("SEC_")]
_LONGEST_KEY, _LONGEST_WPA3_KEY = 64, 128


class _Interface:
    """What every WLAN object of one interface shares."""

    def __init__(self, number: int, defaults: "dict[str, Any]") -> None:
        self.is_active = False
        self.joined_ns: int | None = None  # when the station joins its network, or a phone joins the access point
        self.settings = dict(defaults, mac=_MAC_START + bytes([number + 1]))

    def has_joined(self) -> bool:
        return self.joined_ns is not None and current_stack().clock.now_ns >= self.joined_ns


class WLAN(WlanConstants):
    """An argument whose name starts with an underscore cannot be passed by keyword on a board."""

    IF_STA, IF_AP = STA_IF, AP_IF

    def __init__(self, _number: int = STA_IF) -> None:
        require_type("the interface", _number, WHOLE)
        if _number not in (STA_IF, AP_IF) and not current_stack().rp2:
            raise ValueError("invalid WLAN interface identifier")
        self._number = AP_IF if _number else STA_IF

    def active(self, *is_active: object) -> "bool | None":
        if len(is_active) > 1:
            raise TypeError("active() takes at most 1 argument")
        stack, interface = current_stack(), _interface(self._number)
        if not is_active:
            return interface.is_active
        if not is_active[0]:
            interface.joined_ns = None
        elif self._number == AP_IF and not interface.is_active:
            interface.joined_ns = stack.clock.now_ns + _PHONE_SECONDS * SECOND
        interface.is_active = bool(is_active[0])
        return None if stack.rp2 else interface.is_active

    def connect(self, *name_and_key: "Any", **options: "Any") -> None:
        """Start to join a network, and return at once.

        As on a board, this acts on the station even if called on the AP.
        """
        stack = current_stack()
        require_keywords("connect", options, stack.port.connect_keywords)
        if len(name_and_key) > 2:
            raise TypeError("extra positional arguments given: connect() takes the network's name and key")
        require_mac("bssid", options.get("bssid"))
        name = _name_on_rp2(name_and_key, options) if stack.rp2 else _name_on_esp32(name_and_key)
        station = _interface(STA_IF)
        station.settings["ssid"] = name
        station.joined_ns = stack.clock.now_ns + _JOIN_NS

    def disconnect(self) -> None:
        if not current_stack().rp2:
            _require_active(STA_IF, AP_IF)
        if self._number == STA_IF or not current_stack().rp2:
            _interface(STA_IF).joined_ns = None

    def isconnected(self) -> bool:
        """An access point is connected while a device has joined it."""
        interface = _interface(self._number)
        if self._number == AP_IF and interface.is_active and not interface.has_joined():
            current_stack().fence.say_once(
                "An access point's isconnected() is False until a device joins it. Here one does after %d s."
                % _PHONE_SECONDS
            )
        return interface.has_joined()

    def status(self, _name: "str | None" = None) -> "Any":
        stack, interface = current_stack(), _interface(self._number)
        if _name == "rssi":
            self._require_interface(STA_IF, _name)
            if not stack.rp2 and not interface.has_joined():
                raise OSError("Wifi Not Connected")
            return _RSSI
        if _name == "stations":
            self._require_interface(AP_IF, _name)
            return [(_PHONE_MAC,)] if interface.has_joined() else []
        if _name is not None:
            raise unknown("unknown status param", _name, ("rssi", "stations"))
        if self._number == AP_IF and not stack.rp2:
            return None
        state = "STAT_GOT_IP" if self._has_address() else "STAT_CONNECTING"
        return stack.port.module_constants["STAT_IDLE" if interface.joined_ns is None else state]

    def scan(self, **options: object) -> "list[tuple]":
        """Find one network, which has the name of the last one joined, or else the name "simulated"."""
        stack = current_stack()
        require_keywords("scan", options, stack.port.scan_keywords)
        _require_active(STA_IF, AP_IF if stack.rp2 else STA_IF)
        name = _interface(STA_IF).settings["ssid"] or "simulated"
        stack.clock.sleep(_SCAN_NS)
        return [(bytes_in(name), _ROUTER_MAC, _CHANNEL, _RSSI, _WPA2, False)]

    def ifconfig(self, _addresses: "Any" = None) -> "Any":
        """A fixed address is checked and then ignored, so that the address which a program prints can be reached."""
        if _addresses is None:
            return (LOOPBACK, _NETMASK, LOOPBACK, LOOPBACK) if self._has_address() else (ANY, ANY, ANY, ANY)
        if not current_stack().rp2:
            if isinstance(_addresses, str) and (_addresses != "dhcp" or self._number == AP_IF):
                raise ValueError("invalid arguments: give four addresses, or 'dhcp' to a station")
            if isinstance(_addresses, (tuple, list)):  # its netmask can be a count of bits
                _addresses = [_NETMASK if i == 1 and type(a) is int else a for i, a in enumerate(_addresses)]
        if _addresses != "dhcp":
            require_addresses(_addresses, 4)
        return None

    def ipconfig(self, *query: str, **settings: "Any") -> "Any":
        require_query_or_settings(query, settings)
        stack, addresses = current_stack(), self.ifconfig()
        readable = {"addr4": addresses[:2], "gw4": addresses[2], "dhcp4": self._number == STA_IF}
        if stack.rp2:
            has_lease = self._number == STA_IF and self._has_address()
            readable.update(has_dhcp4=has_lease, addr6=[], autoconf6=False, has_autoconf6=False)
        elif self._number == AP_IF:
            del readable["dhcp4"]
        known = [name for name in readable if query or not name.startswith("has_")]
        for name in query or settings:
            if name not in known:
                raise unknown("unexpected key", name, known)
        if "gw4" in settings:
            require_addresses([settings["gw4"]], 1)
        address = settings.get("addr4")
        if address is not None:
            require_addresses((address.split("/")[0], _NETMASK) if isinstance(address, str) else address, 2)
        return readable[query[0]] if query else None

    def config(self, *query: str, **settings: "Any") -> "Any":
        require_query_or_settings(query, settings)
        old_names = current_stack().port.old_config_names
        if query:
            return self._read_config(old_names.get(query[0], query[0]))
        return self._set_config({old_names.get(name, name): value for name, value in settings.items()})

    def __getattr__(self, name: str) -> "Any":
        if name == "deinit" and current_stack().rp2:
            return _switch_off
        raise AttributeError("there is no WLAN.%s on this port, or it is not simulated" % name)

    def _read_config(self, name: str) -> "Any":
        port = current_stack().port
        readable = list(port.config_defaults) + ["hostname", "mac"]
        if name not in readable:
            raise unknown("unknown config param to read", name, readable)
        self._require_interface(port.read_only_on.get(name), name)
        return hostname() if name == "hostname" else _interface(self._number).settings[name]

    def _set_config(self, settings: "dict[str, Any]") -> None:
        port = current_stack().port
        for name, value in settings.items():
            if name not in port.config_keywords:
                raise unknown("unknown config param", name, port.config_keywords)
            require_type(name, value, port.config_keywords[name])
            self._require_interface(port.set_only_on.get(name), name)
        require_mac("mac", settings.get("mac"))
        if "mac" in settings:
            settings["mac"] = bytes_in(settings["mac"])
        if "ssid" in settings:
            settings["ssid"] = bytes_in(settings["ssid"]).decode()
        if "hostname" in settings:
            hostname(settings.pop("hostname"))
        _interface(self._number).settings.update(settings)

    def _has_address(self) -> bool:
        interface = _interface(self._number)
        return interface.is_active if self._number == AP_IF else interface.has_joined()

    def _require_interface(self, number: "int | None", name: str) -> None:
        if number not in (None, self._number):
            error = ValueError if current_stack().rp2 else OSError
            raise error("%s required, for %s" % ("AP" if number == AP_IF else "STA", name))


def _interface(number: int) -> _Interface:
    stack = current_stack()
    stack.clock.poll()
    if number not in stack.interfaces:
        stack.interfaces[number] = _Interface(number, stack.port.config_defaults)
    return stack.interfaces[number]


def _require_active(*any_of: int) -> None:
    if not any(_interface(number).is_active for number in any_of):
        advice = "the station is not active: call active(True) first"
        raise OSError(errno.EPERM, advice) if current_stack().rp2 else OSError("Wifi Not Started: " + advice)


def _switch_off() -> None:
    for number in (STA_IF, AP_IF):
        WLAN(number).active(False)


def _name_on_rp2(name_and_key: tuple, options: "dict[str, Any]") -> str:
    """The network that connect() is to join, once the port's checks have passed."""
    for keyword, value in zip(("ssid", "key"), name_and_key):  # noqa: B905 (MicroPython's zip has no strict)
        if keyword in options:
            raise TypeError("connect() got %s twice" % keyword)
        require_type(keyword, value, RP2.connect_keywords[keyword])
        options[keyword] = value
    if "ssid" not in options:
        raise TypeError("'ssid' argument required")
    _require_active(STA_IF)
    security = options.get("auth", options.get("security", -1))
    if security not in _RP2_SECURITIES:
        raise OSError(errno.EINVAL, "security must be one of WLAN's SEC_ constants, not %r" % security)
    longest = _LONGEST_WPA3_KEY if security == RP2.class_constants["SEC_WPA3"] else _LONGEST_KEY
    if security and len(bytes_in(options.get("key") or "")) > longest:
        raise OSError(errno.EINVAL, "the key can have at most %d characters" % longest)
    return bytes_in(options["ssid"]).decode()


def _name_on_esp32(name_and_key: tuple) -> str:
    """The network that connect() is to join, once the port's checks have passed.

    With no arguments it is the last one.
    """
    for value in name_and_key:
        require_type("the network's name and key", value, TEXT + NONE)
    _require_active(STA_IF)
    station = _interface(STA_IF)
    if station.joined_ns is not None and not station.has_joined():
        raise OSError("Wifi Internal Error: the station is still connecting. Wait, or call disconnect() first")
    name = name_and_key[0] if name_and_key else station.settings["ssid"]
    if not name:
        raise OSError("Wifi SSID Invalid: connect() needs a network's name")
    return bytes_in(name).decode()
