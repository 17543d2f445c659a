"""The fake WLAN and RTC, added modules, and where a program's sockets meet the test's."""

import errno
import re
import socket
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import machine
import network
import pytest

from onsemi_led_sim import Bench, Reset
from onsemi_led_sim.cpython import pausing
from onsemi_led_sim.portable.runtime import virtual_time
from onsemi_led_sim.portable.wifi import host
from onsemi_led_sim.portable.wifi import socket as board_socket

PAGE = (Path(__file__).parents[2] / "docs/network.md").read_text(encoding="utf-8")
WEB_LAMP, SETUP_FILE = re.findall(r"```py\n(.*?)```", PAGE, re.DOTALL)


@pytest.fixture
def boot(led_bench, tmp_path):
    def run(text, for_ms=None):
        (tmp_path / "main.py").write_text(text)
        return led_bench.boot(tmp_path / "main.py", for_ms=for_ms)

    return run


@pytest.fixture
def real_time(monkeypatch):
    """A real clock that moves only when the simulator sleeps."""
    clock = SimpleNamespace(seconds=1000.0)
    monkeypatch.setattr(host, "now_ns", lambda: round(clock.seconds * 1e9))
    monkeypatch.setattr(host, "sleep", lambda seconds: setattr(clock, "seconds", clock.seconds + seconds))
    return clock


LISTEN = "import select, socket, time\nserver = socket.socket()\nserver.bind(('', %d))\nserver.listen(1)\n"


@pytest.mark.parametrize("mcu, statuses", [("rp2040", [0, 1, 3, 0]), ("esp32c3", [1000, 1001, 1010, 1000])])
def test_a_station_joins_after_a_moment(mcu, statuses):
    with Bench(mcu=mcu) as bench:
        wlan = network.WLAN(network.STA_IF)
        with pytest.raises(OSError, match="active"):
            wlan.connect("home", "key")
        wlan.active(True)
        seen = [wlan.status()]
        wlan.connect("home", "key")
        seen.append(wlan.status())
        assert not wlan.isconnected() and wlan.ifconfig()[0] == "0.0.0.0"
        bench.advance(300)
        seen.append(wlan.status())
        wlan.ifconfig(("192.0.2.9", "255.255.255.0", "192.0.2.1", "192.0.2.1"))
        assert network.WLAN().isconnected() and wlan.ifconfig()[0] == wlan.ipconfig("addr4")[0] == "127.0.0.1"
        assert (wlan.config("essid"), wlan.scan()[0][0], len(wlan.config("mac"))) == ("home", b"home", 6)
        wlan.disconnect()
        assert [*seen, wlan.status()] == statuses
        assert [network.STAT_IDLE, network.STAT_CONNECTING, network.STAT_GOT_IP] == statuses[:3]


def outcome(line):
    """What a line gives, or the kind of error that it raises, once the station is active and no access point is."""
    sta, ap = network.WLAN(network.STA_IF), network.WLAN(network.AP_IF)
    sta.active(True)
    names = {"sta": sta, "ap": ap, "network": network, "WLAN": network.WLAN, "socket": board_socket}
    names.update(tcp=board_socket.socket(), udp=board_socket.socket(board_socket.AF_INET, board_socket.SOCK_DGRAM))
    try:
        *steps, last = line.split("; ")
        exec("\n".join(steps), names)
        return eval(last, names)
    except (AttributeError, NotImplementedError, OSError, TypeError, ValueError) as error:
        return OSError if isinstance(error, OSError) else type(error)


# A line, then its outcome on rp2 and on esp32. From network_cyw43.c and cyw43's driver, network_lwip.c and modlwip.c,
# and from esp32's network_wlan.c, network_common.c and modsocket.c and ESP-IDF's esp_wifi.h.
PORTS_WAYS = [
    ("sta.active(True)", None, True),
    ("WLAN(2).active()", False, ValueError),
    ("WLAN(interface=0)", TypeError, TypeError),
    ("sta.deinit(); sta.active()", False, AttributeError),
    ("WLAN.PM_NONE, WLAN.PM_POWERSAVE, sta.SEC_WPA_WPA2", (0x10, 0x11, 0x400006), (0, 2, 4)),
    ("WLAN.SEC_WPA2", AttributeError, 3),
    ("sta.connect(ssid='home', key='key'); sta.config('ssid')", "home", TypeError),
    ("sta.connect('home', password='key')", TypeError, TypeError),
    ("sta.connect('home', ssid='home')", TypeError, TypeError),
    ("sta.connect('home', 'key', 3)", TypeError, TypeError),
    ("sta.connect('home', 12345678)", TypeError, TypeError),
    ("sta.connect('home', None, bssid=bytes(6))", None, None),
    ("sta.connect('home', bssid='02:00:00:00:00:ff')", ValueError, ValueError),
    ("sta.connect('home', 'key', security=WLAN.SEC_WPA3, channel=6)", None, TypeError),
    ("sta.connect('home', 'key', security=3)", OSError, TypeError),
    ("sta.connect('home', 'k' * 65)", OSError, None),
    ("sta.connect(None, None)", TypeError, OSError),
    ("sta.connect('home'); sta.disconnect(); sta.connect(); sta.config('ssid')", TypeError, "home"),
    ("sta.connect('home'); sta.connect('home')", None, OSError),
    ("sta.active(False); sta.disconnect()", None, OSError),
    ("sta.active(False); ap.active(True); ap.connect('home')", OSError, OSError),
    ("sta.active(False); ap.active(True); len(ap.scan())", 1, OSError),
    ("len(sta.scan(passive=True))", 1, TypeError),
    ("ap.active(True); ap.isconnected(), ap.status()", (False, 3), (False, None)),
    ("sta.status('rssi') < 0", True, OSError),
    ("ap.status('rssi')", ValueError, OSError),
    ("sta.status('stations')", ValueError, OSError),
    ("sta.config(power=1)", ValueError, ValueError),
    ("sta.config('power')", ValueError, ValueError),
    ("sta.config()", TypeError, TypeError),
    ("sta.config('pm', pm=0)", TypeError, TypeError),
    ("ap.config(key='12345678'); ap.config('key')", ValueError, ValueError),
    ("ap.config(password=12345678)", TypeError, TypeError),
    ("ap.config(authmode=3); ap.config('security')", ValueError, 3),
    ("ap.config(hidden=True, max_clients=2); ap.config('max_clients')", ValueError, 2),
    ("ap.config(mac=bytearray(b'\\2abcde')); ap.config('mac')", ValueError, b"\2abcde"),
    ("ap.config(mac=b'short')", ValueError, ValueError),
    ("ap.config(reconnects=1)", ValueError, OSError),
    ("sta.config('reconnects')", ValueError, -1),
    ("sta.config(antenna=0)", None, ValueError),
    ("sta.config(ssid='lamp')", None, OSError),
    ("sta.config('security')", 0, OSError),
    ("sta.config(txpower=8.5)", TypeError, None),
    ("sta.config(dhcp_hostname='lamp'); network.hostname()", ValueError, "lamp"),
    ("network.hostname('n' * 32); ap.config('hostname')", "n" * 32, OSError),
    ("network.hostname('n' * 33)", ValueError, ValueError),
    ("network.country('DE'); network.country()", "DE", "DE"),
    ("network.country('DEU')", ValueError, ValueError),
    ("sta.ifconfig('dhcp')", None, None),
    ("sta.ifconfig('auto')", TypeError, ValueError),
    ("sta.ifconfig(('192.0.2.9', 24, '192.0.2.1', '192.0.2.1'))", TypeError, None),
    ("sta.ifconfig(('192.0.2.9', '255.255.255.0', 'router', '192.0.2.1'))", ValueError, ValueError),
    ("sta.ipconfig(addr4='192.0.2.9/24', gw4='192.0.2.1', dhcp4=False)", None, None),
    ("sta.ipconfig(addr4='lamp')", ValueError, ValueError),
    ("sta.ipconfig(address='192.0.2.9')", ValueError, ValueError),
    ("sta.ipconfig('has_dhcp4')", False, ValueError),
    ("socket.IPPROTO_UDP", AttributeError, 17),
    ("socket.socket(type=socket.SOCK_DGRAM)", TypeError, TypeError),
    ("socket.getaddrinfo('localhost', 80, type=1)", TypeError, TypeError),
    ("socket.getaddrinfo('localhost', '80')[0][-1]", TypeError, ("127.0.0.1", 80)),
    ("socket.getaddrinfo('localhost', 123, 0, socket.SOCK_DGRAM)[0][1]", 1, 2),
    ("tcp.send(b'x', 0)", TypeError, TypeError),
    ("udp.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, bytes(4))", ValueError, ValueError),
]


@pytest.mark.parametrize("line, on_rp2, on_esp32", PORTS_WAYS, ids=[way[0] for way in PORTS_WAYS])
def test_a_line_does_what_it_does_on_each_port(line, on_rp2, on_esp32):
    for mcu, expected in (("rp2040", on_rp2), ("esp32c3", on_esp32)):
        with Bench(mcu=mcu):
            assert outcome(line) == expected, mcu


def test_a_refused_setting_changes_none(bench):
    point = network.WLAN(network.AP_IF)
    with pytest.raises(ValueError, match="'authmode': this port has .*security"):
        point.config(ssid="lamp", hostname="desk", authmode=3)
    assert (point.config("ssid"), network.hostname()) == ("", "PicoW")


@pytest.mark.parametrize("mcu", ["rp2040", "esp32"])
def test_an_access_point_is_connected_once_a_phone_has_joined_it(mcu, capsys):
    with Bench(mcu=mcu) as bench:
        point = network.WLAN(network.AP_IF)
        point.active(True)
        bench.advance(29_000)
        assert (point.isconnected(), point.status("stations"), point.ifconfig()[0]) == (False, [], "127.0.0.1")
        assert "after 30 s" in capsys.readouterr().err
        bench.advance(1000)
        assert point.isconnected() and len(point.status("stations")) == 1
        point.active(False)
        assert not point.isconnected()


def test_a_pico_w_sends_a_bufferful_at_a_time(bench):
    with socket.create_server(("127.0.0.1", 0)) as server:
        client, page = board_socket.socket(), bytes(range(250)) * 28
        client.connect(server.getsockname())
        client.sendall(page)
        assert (client.write(page), client.send(page)) == (7000, 6400)
        client.setblocking(False)
        with pytest.raises(BlockingIOError):
            client.sendall(page)
        assert client.write(page) == 6400
        client.close()
        with server.accept()[0] as peer, peer.makefile("rb") as received:
            assert received.read() == page * 2 + page[:6400] * 2
    with pytest.raises(NotImplementedError, match="UDP"):
        board_socket.socket(board_socket.AF_INET, board_socket.SOCK_DGRAM).sendall(b"x")


def test_an_access_point_outlasts_a_soft_reset_and_not_a_hard_one(bench):
    point = network.WLAN(network.AP_IF)
    point.config(essid="lamp", password="12345678", hostname="desk")
    point.active(True)
    bench.soft_reset()
    assert (point.ifconfig()[0], point.config("ssid"), network.hostname()) == ("127.0.0.1", "lamp", "desk")
    assert not network.WLAN().active()
    with pytest.raises(Reset):
        machine.reset()
    assert not point.active() and network.hostname() == "PicoW"


@pytest.mark.parametrize("mcu, year, seconds", [("rp2040", 1970, 978_307_200), ("esp32", 2000, 31_622_400)])
def test_the_rtc_counts_from_its_ports_epoch(mcu, year, seconds):
    with Bench(mcu=mcu) as bench:
        assert machine.RTC().datetime()[:3] == (year, 1, 1)
        machine.RTC().datetime((2001, 1, 1, 5, 0, 0, 0, 0))
        bench.advance(61_000)
        assert virtual_time.time() == seconds + 61 and machine.RTC().datetime()[:7] == (2001, 1, 1, 0, 0, 1, 1)
        assert time.ticks_ms() == 61_001
        with pytest.raises(ValueError, match="length 8"):
            machine.RTC().datetime((2001, 1, 1))


def test_an_esp32s_rtc_keeps_its_date_and_memory_through_a_deep_sleep():
    with Bench(mcu="esp32"):
        machine.RTC().init((2030, 6, 1, 12, 0, 0, 0, 0))
        machine.RTC().memory(b"count")
        with pytest.raises(Reset):
            machine.deepsleep(3_600_000)
        assert (virtual_time.localtime()[:5], machine.RTC().memory()) == ((2030, 6, 1, 13, 0), b"count")


def test_a_bench_leaves_no_module_socket_or_setting_behind():
    stand_in, bench = SimpleNamespace(), Bench()
    bench.add_module("neopixel", stand_in)
    with bench:
        for name in ("umqtt.simple", "machine.UART", "network", "socket"):
            bench.add_module(name, stand_in)
        assert __import__("neopixel") is __import__("umqtt.simple").simple is machine.UART is stand_in
        assert sys.modules["socket"] is socket
        network.WLAN().active(True)
        left_open = board_socket.socket()
    assert not {"neopixel", "umqtt", "umqtt.simple", "machine.UART"} & set(sys.modules)
    assert sys.modules["network"] is network and left_open.ioctl(3, 1) == host.POLLNVAL
    with Bench(), pytest.raises(NotImplementedError, match=r"add_module\('machine.UART'"):
        assert not network.WLAN().active()
        machine.UART(0)


@pytest.mark.parametrize("name, module", [(socket, "socket"), ("a..b", socket), ("ntptime", {"settime": print})])
def test_add_module_refuses_a_slip(bench, name, module):
    with pytest.raises(TypeError, match="must be"):
        bench.add_module(name, module)


def test_the_pages_setup_file(led_bench, boot):
    exec(SETUP_FILE, {"bench": led_bench})
    assert boot("import ntptime, time; ntptime.settime(); now = time.localtime()").now[:5] == (2025, 6, 21, 6, 30)


def test_the_pages_web_lamp_with_the_test_as_its_browser(led_bench, boot, real_time):
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = free.getsockname()
    for color, ma in ((b"red", (30, 0, 0)), (b"blue", (0, 0, 30))):  # the second boot needs the port again
        boot(WEB_LAMP.replace("8266", str(address[1])), for_ms=500)
        with socket.create_connection(address), socket.create_connection(address, timeout=30) as browser:
            browser.sendall(b"GET /%s HTTP/1.1\r\nHost: lamp\r\n\r\n" % color)
            led_bench.advance(2600)  # the first connection, which says nothing, takes 2 s
            assert browser.recv(99).endswith(b"done\n") and led_bench["rgb"].ma == pytest.approx(ma)


def test_the_pages_web_lamp_switches_off_and_knows_a_word_from_a_colour(led_bench, boot, real_time):
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = free.getsockname()
    boot(WEB_LAMP.replace("8266", str(address[1])), for_ms=500)
    red, dark = (30, 0, 0), (0, 0, 0)
    visits = [(b"ff0000", 200, red), (b"foo", 404, red), (b"off", 200, dark), (b"favicon.ico", 404, dark)]
    for path, status, ma in visits + [(b"\xff\xfe\xfd", 404, dark), (b"", 404, dark), (b"red", 200, red)]:
        with socket.create_connection(address, timeout=30) as browser:
            browser.sendall(b"GET /%s HTTP/1.1\r\nHost: lamp\r\n\r\n" % path)
            led_bench.advance(600)
            assert int(browser.recv(99).split()[1]) == status and led_bench["rgb"].ma == pytest.approx(ma), path


@pytest.mark.parametrize(
    "waiting, seconds",
    [
        ("server.accept()", 3),
        ("select.select([server], [], [])", 3),
        ("while not select.select([server], [], [], 0)[0]: time.sleep_ms(100)", 3),
        ("import asyncio; asyncio.run(asyncio.start_server(print, '', 0)); asyncio.run(asyncio.sleep(9))", 3),
        ("time.sleep(9)", 0),
    ],
)
def test_only_a_wait_for_a_socket_takes_real_time(boot, real_time, waiting, seconds):
    boot(LISTEN % 0 + waiting, for_ms=3000)
    assert real_time.seconds - 1000 == pytest.approx(seconds, abs=0.2)


def test_a_boot_without_a_limit_gives_up_on_an_endless_wait(boot, monkeypatch):
    monkeypatch.setattr(pausing, "PATIENCE_SECONDS", 0.2)
    monkeypatch.setattr(pausing.time, "process_time", lambda: 0)
    with pytest.raises(TimeoutError, match="for_ms"):
        boot(LISTEN % 0 + "server.accept()")


def test_a_port_that_needs_root_moves_up_and_says_so(bench, monkeypatch, capsys):
    bound = []

    def bind(self, address):
        if address[1] < 1024:
            raise OSError(errno.EACCES, "denied")
        bound.append(address)

    monkeypatch.setattr(host.HostSocket, "bind", bind)
    board_socket.socket().bind(("0.0.0.0", 80))
    assert bound == [("127.0.0.1", 8080)] and "127.0.0.1:8080" in capsys.readouterr().err


@pytest.mark.parametrize(
    "event",
    [
        ("socket.connect", None, ("192.0.2.1", 1883)),
        ("socket.bind", None, ("", 8000)),
        ("socket.getaddrinfo", "broker.invalid", 80, 0, 0, 0),
    ],
    ids=lambda event: event[0],
)
def test_the_hosts_own_sockets_are_fenced_for_the_program_alone(led_bench, boot, event, capsys):
    """The event that a socket raises before it acts stands in for the socket."""
    led_bench.add_module("client", SimpleNamespace(reach_out=lambda: sys.audit(*event)))
    main = boot("import client\ndef send(): client.reach_out()")
    main.client.reach_out()
    for _ in range(2):
        with pytest.raises(OSError, match="--allow-network"):
            main.send()
    assert capsys.readouterr().err.count("--allow-network") == 1
    led_bench.allows_network = True
    main.send()


def test_a_program_gets_its_own_copy_of_a_network_library_and_never_the_hosts(boot, tmp_path, monkeypatch):
    (tmp_path / "site-packages").mkdir()
    (tmp_path / "site-packages/requests.py").touch()
    monkeypatch.syspath_prepend(tmp_path / "site-packages")
    with pytest.raises(ImportError, match=r"add_module\('requests'"):
        boot("import requests")
    with pytest.raises(ImportError, match="lib/ beside the program"):
        boot("import umqtt.simple")
    for folder in ("lib/umqtt", "site"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "site/umqtt.py").write_text("raise ImportError('the host has one too')")
    monkeypatch.syspath_prepend(tmp_path / "site")
    (tmp_path / "lib/umqtt/simple.py").write_text("import socket")
    assert boot("from umqtt.simple import socket").socket is board_socket
