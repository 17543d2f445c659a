"""A test's own module in sys.modules wins over the simulator's."""

import socket
import sys
from types import ModuleType, SimpleNamespace
from unittest.mock import MagicMock

import pytest

from onsemi_led_sim.portable.wifi import socket as board_socket

SUPPLIED = "socket usocket select uselect ssl network time utime os gc io uasyncio micropython requests urequests mip"


@pytest.mark.parametrize("name", SUPPLIED.split())
def test_it_is_used_for_each_module_that_the_simulator_has(boot_text, monkeypatch, name):
    boot_text("pass")  # the firmware takes the real ones
    own = SimpleNamespace(mark=name)
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, name, own)
        main = boot_text(f"import {name} as got\nfrom {name} import mark")
    assert main.got is own and main.mark == name


@pytest.mark.parametrize(
    "own", [MagicMock(), MagicMock(spec=socket), ModuleType("socket"), type("Own", (), {}), pytest]
)
def test_it_may_be_any_object_and_serves_for_the_u_name_until_it_is_removed(boot_text, monkeypatch, own):
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "socket", own)
        main = boot_text("import socket, usocket")
        assert main.socket is main.usocket is own
    main = boot_text("import socket, usocket")
    assert main.socket is main.usocket is board_socket


def test_the_hosts_module_under_its_u_name_is_no_stand_in(boot_text, monkeypatch):
    monkeypatch.setitem(sys.modules, "usocket", socket)
    assert boot_text("import usocket").usocket is board_socket


def test_one_module_of_a_package(boot_text, monkeypatch):
    monkeypatch.setitem(sys.modules, "umqtt.simple", SimpleNamespace(MQTTClient=7))
    assert boot_text("from umqtt.simple import MQTTClient").MQTTClient == 7


def test_a_users_suite_with_stand_ins_from_before_the_fixture(pytester):
    pytester.makepyfile(
        main="import network, select, socket",
        test_own="""
            import sys
            from types import SimpleNamespace

            import pytest

            @pytest.fixture
            def own(monkeypatch):
                own = SimpleNamespace()
                for name in ("socket", "select"):
                    monkeypatch.setitem(sys.modules, name, own)
                sys.modules.setdefault("network", own)
                yield own
                del sys.modules["network"]

            def test_own(own, led_bench):
                main = led_bench.boot("main.py")
                assert main.network is main.select is main.socket is own

            def test_ours(led_bench):
                assert not led_bench.boot("main.py").network.WLAN().active()

            def test_own_after_ours(own, led_bench):
                assert led_bench.boot("main.py").network is own

            def test_a_name_is_added_to_ours(led_bench):
                led_bench.add_module("network.LAN", int)
                network = led_bench.boot("main.py").network
                assert network.LAN is int and network.STA_IF == 0
        """,
    )
    pytester.runpytest_subprocess().assert_outcomes(passed=4)
