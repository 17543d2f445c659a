"""A Raspberry Pi Pico in rp2040py, with the simulator's chip models on its pins and its I2C buses."""

import asyncio
import re
import socket
import threading
import time
from collections import defaultdict, deque
from contextlib import suppress

from rp2040py.boards import BoardSpec
from rp2040py.device import MicroPythonDevice
from rp2040py.gpio_pin import FUNCTION_PWM, GPIOPinState

from onsemi_led_sim import Bench, Violation
from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.flash.image import write_image

_CPU_HZ = 125_000_000
_PATIENCE_SECONDS = 1200


class Pico:
    """Use in a `with`. `bench` holds the models, and `edges[pin]` the recent (ns, level) of a wired pin."""

    def __init__(self, uf2, board="pico", *, wire_time=True):
        board = checked_board(board)
        self.bench = Bench(board.lights)
        self.edges = defaultdict(lambda: deque(maxlen=10_000))
        self._device = MicroPythonDevice(board=BoardSpec(image=uf2))
        self._mcu = self._device.mcu
        self._input = deque()
        self._output = bytearray()
        self._client = self._server = None
        self._device.cdc.on_serial_data = self._receive
        for pin in self.bench.circuit.wires:
            self._mcu.gpio[pin].add_listener(lambda state, _, pin=pin: self._on_edge(pin, state))
        for bus in self._mcu.i2c:
            self._attach(bus, 1e9 / board.i2c["freq"] if wire_time and board.i2c else 0)

    @classmethod
    def with_firmware(cls, board, stock_uf2, folder):
        write_image(checked_board(board), stock_uf2, folder / "image.uf2")
        return cls(folder / "image.uf2", board)

    def __enter__(self):
        self._device.start_async(_PATIENCE_SECONDS).result()
        self._device.simulator.submit(self._pump())
        return self

    def __exit__(self, kind, *_):
        if kind is None:
            self.settle()
        self._device.stop()
        if self._server:
            self._server.close()
        if kind is None:
            self.bench.check()

    def type(self, line):
        """Type one line at the REPL, and return what it printed."""
        return self._exchange(line.encode() + b"\r", rb"\r\n(.*)>>> $")

    def run(self, code):
        """Run a program through the raw REPL, and return what it printed. An exception fails."""
        printed = self._exchange(code.encode() + b"\x04", rb"OK(.*)\x04>$", raw=True)
        output, error = printed.split("\x04")
        assert not error, error
        return output

    def soft_reset(self):
        """Press Ctrl-D, and return what booting printed."""
        return self._exchange(b"\x04", rb"soft reboot\r\n(.*)MicroPython.*>>> $")

    def set_input(self, pin, level):
        async def drive():
            self._mcu.gpio[pin].set_input_value(bool(level))

        self._device.simulator.call(drive(), _PATIENCE_SECONDS)

    def serve(self):
        """Return an mpremote device name for this board's serial port, on loopback."""
        self._server = socket.create_server(("127.0.0.1", 0))
        threading.Thread(target=self._accept, daemon=True).start()
        return f"socket://127.0.0.1:{self._server.getsockname()[1]}"

    def settle(self):
        """Bring the models up to the emulator's present."""

        async def sync():
            self._sync_wires()

        self._device.simulator.call(sync(), _PATIENCE_SECONDS)

    def _exchange(self, text, answer, raw=False):
        self._send_and_await(b"\x01", rb"exit\r\n>$")
        if not raw:
            self._send_and_await(b"\x02", rb">>> $")
        match = self._send_and_await(text, answer)
        self.settle()
        return match[1].decode().replace("\r\n", "\n")

    def _send_and_await(self, data, pattern):
        self._output.clear()
        self._input.extend(data)
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not (match := re.search(pattern, bytes(self._output), re.DOTALL)):
            assert time.monotonic() < deadline, f"the board went quiet after {bytes(self._output)!r}"
            assert self._device.simulator.engine_room_error is None
            time.sleep(0.005)
        return match

    async def _pump(self):
        cdc = self._device.cdc
        while not self._device.simulator.stopped:
            while self._input and not cdc.tx_fifo.full:
                cdc.send_serial_byte(self._input.popleft())
            await asyncio.sleep(0)

    def _receive(self, data):
        self._output += data
        if self._client:
            with suppress(OSError, AttributeError):
                self._client.sendall(data)

    def _accept(self):
        with suppress(OSError):
            while True:
                with self._server.accept()[0] as client, suppress(OSError):
                    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    self._client = client
                    while data := client.recv(4096):
                        self._input.extend(data)
                self._client = None

    def _on_edge(self, pin, state):
        if state in (GPIOPinState.LOW, GPIOPinState.HIGH):
            self.edges[pin].append((self._mcu.clock.nanos, int(state)))
        self._sync_wires(last=pin)

    def _sync_wires(self, last=None):
        clock = self.bench.clock
        for pin in sorted(self.bench.circuit.wires, key=lambda pin: pin == last):
            with suppress(Violation):  # the bench keeps it for check()
                clock.spend(round(self._mcu.clock.nanos) + 1_000_000 - clock.now_ns)
                self.bench.circuit.wires[pin].set(*self._signal(pin))

    def _signal(self, pin):
        """A model takes PWM as a duty and a frequency, which the slice's registers give without delay."""
        gpio, pwm = self._mcu.gpio[pin], self._mcu.pwm.channels[pin >> 1 & 7]
        if gpio.function_select == FUNCTION_PWM and pwm.csr & 1:
            counts = pwm.top + 1
            return min(1, (pwm.cc >> 16 * (pin & 1) & 0xFFFF) / counts), round(_CPU_HZ * 16 / pwm.div / counts)
        return (int(gpio.output_value) if gpio.output_enable else self.bench.circuit.wires[pin].pull), 0

    def _attach(self, bus, bit_ns):
        frame, listeners, pending = bytearray(), [], []
        alarm = self._mcu.clock.create_alarm(lambda: pending.pop()())

        def after(bits, action):
            if bit_ns:
                pending.append(action)
                alarm.schedule(bits * bit_ns)
            else:
                action()

        def connect(address, _):
            frame.clear()
            self._sync_wires()
            listeners[:] = self.bench.circuit.targets(address)
            after(10, lambda: bus.complete_connect(bool(listeners)))

        def write(byte):
            frame.append(byte)
            after(9, lambda: bus.complete_write(True))

        def stop():
            for model in listeners if frame else ():
                with suppress(Violation):
                    model.receive(bytes(frame), 400_000)
            after(1, bus.complete_stop)

        bus.on_connect, bus.on_write_byte, bus.on_stop = connect, write, stop
