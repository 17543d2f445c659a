"""A program with sockets does the same under `onsemi-led sim`, on either Python, and under pytest."""

import socket
import textwrap

import pytest

from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.sim.options import Run, Source
from onsemi_led_tools.sim.run import simulate


@pytest.fixture
def port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


@pytest.fixture
def run(request, runner, tmp_path, capfd, port):
    """Run main.py, which must not fail, with a free PORT. Return the lines that it printed."""

    def run(text, for_ms, setup="", allow_network=False, board="pico"):
        main, setup = tmp_path / "main.py", textwrap.dedent(setup)
        main.write_text(f"PORT = {port}\n" + textwrap.dedent(text))
        if runner == "pytest":
            request.applymarker(pytest.mark.led_board(board))
            bench = request.getfixturevalue("led_bench")
            bench.allows_network = allow_network
            exec(setup, {"bench": bench})
            bench.boot(main, for_ms=for_ms)
            status = 0
        else:
            job = Run(checked_board(board), Source.read(main), for_ns=for_ms * 10**6, allow_network=allow_network)
            job.setup = Source(setup)
            status = simulate(job)
        printed = capfd.readouterr()
        assert status == 0, printed.err
        return [line for line in printed.out.splitlines() if not line.startswith("  ")]

    return run


def test_sockets_have_a_boards_ways_and_time_passes_while_they_wait(run):
    main = """
        import errno, select, time, usocket
        from socket import *
        def fails(call, *arguments):
            try:
                call(*arguments)
            except OSError as error:
                return errno.errorcode[error.errno]
        address = getaddrinfo("localhost", PORT)[0][-1]
        print(address == ("127.0.0.1", PORT), fails(socket().connect, address))
        server, client = socket(), usocket.socket()
        server.setsockopt(SOL_SOCKET, SO_REUSEADDR, 1)
        server.bind(getaddrinfo("0.0.0.0", PORT)[0][-1])
        server.listen(1)
        client.connect(address)
        peer, (ip, _) = server.accept()
        print(ip, client.write("one\\r\\n"), client.write(b"two345xx", 6), client.send("6"))
        room = bytearray(2)
        print(peer.makefile("rwb", 0).readline(), peer.read(3), peer.readinto(room), bytes(room), peer.read(2))

        peer.setblocking(False)
        print(peer.read(1), peer.readline(), fails(peer.recv, 1) in ("EAGAIN", "EWOULDBLOCK"))
        rgb.fade(1, 60)
        began = time.ticks_ms()
        peer.settimeout(0.03)
        poller = select.poll()
        poller.register(peer, select.POLLIN)
        print(fails(peer.readline), poller.poll(30), select.select([peer], [], [], 0.03))
        print(time.ticks_diff(time.ticks_ms(), began) // 10, rgb.busy)
        client.sendall(b"end")
        client.close()
        print(poller.poll() == [(peer, select.POLLIN)], peer.read(), peer.recv(1), fails(client.write, "x"))

        listener, sender = socket(AF_INET, SOCK_DGRAM), socket(AF_INET, SOCK_DGRAM)
        listener.bind(("", PORT))
        print(sender.sendto("hi", address), listener.recvfrom(9)[0])
        server.accept()
        print("the run ends in that wait")
    """
    assert run(main, 250) == [
        "True ECONNREFUSED",
        "127.0.0.1 5 6 1",
        r"b'one\r\n' b'two' 2 b'34' b'56'",
        "None None True",
        "ETIMEDOUT [] ([], [], [])",
        "9 False",
        "True b'end' b'' EBADF",
        "2 b'hi'",
    ]


@pytest.mark.parametrize(
    "board, expected",
    [
        ("pico", ["ValueError ValueError ValueError", "6400 OSError", "0xa11142 False True False", "True TypeError"]),
        ("esp32c3", ["None None ValueError", "7000 b'late'", "0x1 True False True", "TypeError TypeError"]),
    ],
)
def test_each_port_has_its_own_ways(run, board, expected):
    main = """
        import machine, network
        from socket import *
        import socket as module
        def outcome(call, *arguments, **keywords):
            try:
                return call(*arguments, **keywords)
            except (OSError, TypeError, ValueError) as error:
                return "OSError" if isinstance(error, OSError) else type(error).__name__
        name, number = ("localhost", PORT), ("127.0.0.1", PORT)
        server, client = socket(), socket()
        bound = outcome(server.bind, name)
        if bound:
            server.bind(number)
        server.listen(1)
        connected = outcome(client.connect, name)
        if connected:
            client.connect(number)
        print(bound, connected, outcome(socket(AF_INET, SOCK_DGRAM).sendto, b"x", name))

        server.settimeout(0.01)
        peer = server.accept()[0]
        timer = machine.Timer(0 if bound is None else -1)
        timer.init(mode=timer.ONE_SHOT, period=30, callback=lambda _: client.send("late"))
        print(peer.send(bytes(7000)), outcome(peer.recv, 9))

        wlan = network.WLAN()
        has = hasattr(network.WLAN, "SEC_WPA2"), hasattr(wlan, "deinit"), hasattr(module, "IPPROTO_UDP")
        print(hex(wlan.PM_PERFORMANCE), *has)
        wlan.active(True)
        wlan.config(pm=network.WLAN.PM_NONE, hostname="lamp")
        print(outcome(wlan.connect, ssid="home", key="key") or True, outcome(server.listen, backlog=1))
    """
    assert run(main, 200, board=board) == expected


def test_asyncio_streams_and_a_reset_that_frees_the_port(run):
    main = """
        import asyncio, machine
        async def answer(reader, writer):
            line = await reader.readline()
            await writer.awrite(writer.get_extra_info("peername")[0])
            writer.write(" " + line.decode().upper())
            await writer.drain()
            await writer.wait_closed()
        async def main():
            server = await asyncio.start_server(answer, "localhost", PORT)
            reader, writer = await asyncio.open_connection("localhost", PORT)
            try:
                await asyncio.wait_for_ms(reader.read(1), 20)
            except asyncio.TimeoutError:
                writer.write(b"ping\\n")
            print(await reader.readexactly(9), await reader.read(-1))
            if machine.reset_cause() == machine.PWRON_RESET:
                machine.reset()
            server.close()
            await server.wait_closed()
            await (await asyncio.start_server(answer, "", PORT)).wait_closed()
        asyncio.run(main())
    """
    assert run(main, 500) == [r"b'127.0.0.1' b' PING\n'"] * 2


# In place of this computer's sockets, so that nothing is sent even if the fence fails.
HOST_STAND_IN = """
    from onsemi_led_sim.portable.wifi import host
    class Recorder:
        def __init__(self, is_stream):
            self.close = self.raise_pending_error = lambda: None
            self.events = lambda wanted: wanted
        def __getattr__(self, name):
            return lambda *arguments: print("host", name, arguments[-1]) or 1
    host.HostSocket = Recorder
    host.look_up = lambda name: print("host look_up", name) or "192.0.2.7"
"""
# For an esp32, whose connect() also takes a name.
REACHING_OUT = """
    import socket
    tcp, udp = socket.socket(), socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    for action in (
        lambda: socket.socket().listen(1),
        lambda: tcp.bind(("192.0.2.9", 8000)),
        lambda: tcp.connect(("127.0.0.01", 1)),
        lambda: tcp.connect(("192.0.2.1", 2)),
        lambda: tcp.connect(("127.0.0.1.invalid", 3)),
        lambda: socket.getaddrinfo("broker.invalid", 4),
        lambda: udp.sendto(b"x", ("192.0.2.1", 5)),
        lambda: udp.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, b"8 bytes."),
    ):
        try:
            action()
        except OSError as error:
            print("refused", "--allow-network" in str(error))
"""


@pytest.fixture
def restored_host(monkeypatch):
    from onsemi_led_sim.portable.wifi import host

    for name in ("HostSocket", "look_up"):
        monkeypatch.setattr(host, name, getattr(host, name))


def test_nothing_but_loopback_reaches_the_host(run, restored_host):
    assert run(REACHING_OUT, 100, HOST_STAND_IN, board="esp32c3") == [
        "host bind ('127.0.0.1', 0)",
        "host listen 1",
        "host bind ('127.0.0.1', 8000)",
        "host connect ('127.0.0.1', 1)",
        *["refused True"] * 5,
    ]


def test_the_flag_lets_all_of_it_through(run, restored_host):
    assert run(REACHING_OUT, 100, HOST_STAND_IN, allow_network=True, board="esp32c3") == [
        "host bind ('0.0.0.0', 0)",
        "host listen 1",
        "host bind ('192.0.2.9', 8000)",
        "host connect ('127.0.0.1', 1)",
        "host connect ('192.0.2.1', 2)",
        "host look_up 127.0.0.1.invalid",
        "host connect ('192.0.2.7', 3)",
        "host look_up broker.invalid",
        "host bind ('0.0.0.0', 0)",
        "host sendto ('192.0.2.1', 5)",
        "host join_group b'8 bytes.'",
    ]


def test_added_modules_outlast_a_reset(run):
    setup = """
        import machine
        class Time:
            def settime():
                machine.RTC().datetime((2024, 2, 29, 0, 23, 59, 58, 0))
        class Named:
            name = "mine"
        bench.add_module("ntptime", Time)
        for name in ("a.b.c", "machine.UART", "_thread"):
            bench.add_module(name, Named)
    """
    main = """
        import _thread, a.b.c, machine, network, ntptime, time
        from a.b.c import name
        from machine import UART
        print(name, a.b.c.name, UART.name, _thread.name, time.localtime()[0], network.STAT_GOT_IP)
        ntptime.settime()
        time.sleep(2)
        print(time.localtime(), machine.RTC().datetime())
        machine.reset()
    """
    at_start = "mine mine mine mine 1970 3"
    assert run(main, 3000, setup) == [at_start, "(2024, 3, 1, 0, 0, 0, 4, 61) (2024, 3, 1, 4, 0, 0, 0, 0)", at_start]


def test_a_lamp_answers_this_computer_and_ctrl_c_ends_its_wait(start_sim, press_ctrl_c, port):
    lamp = f"""
        import network, socket
        wlan = network.WLAN()
        wlan.active(True)
        wlan.connect("home", "key")
        while not wlan.isconnected():
            pass
        server = socket.socket()
        server.bind(("", {port}))
        server.listen(1)
        print("at", wlan.ifconfig()[0])
        while True:
            client = server.accept()[0]
            rgb.color = client.readline().strip()
            client.write(str(rgb.color))
            client.close()
    """
    sim = start_sim("-c", textwrap.dedent(lamp))
    assert sim.stdout.readline() == "at 127.0.0.1\n"
    with socket.create_connection(("127.0.0.1", port), timeout=30) as browser:
        browser.sendall(b"red\n")
        assert browser.recv(99) == b"(255, 0, 0)"
    assert sim.stdout.readline() == "  rgb red: 30.00 mA\n"
    press_ctrl_c(sim)
    assert sim.wait() == 1 and "KeyboardInterrupt" in sim.stderr.read()
