"""A Raspberry Pi Pico in rp2040py, with the simulator's chip models on its pins and its I2C buses."""

import asyncio
import re
import select
import socket
import threading
from collections import defaultdict, deque
from contextlib import suppress

from rp2040py.boards import BoardSpec
from rp2040py.device import MicroPythonDevice
from rp2040py.gpio_pin import FUNCTION_PWM, GPIOPinState
from rp2040py.memory_map import FLASH_START_ADDRESS
from rp2040py.peripherals.i2c import R_TX_EMPTY
from usb_host import UsbHost

from onsemi_led_sim import Bench, Violation
from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.flash.image import write_image

_CPU_HZ = 125_000_000
_PATIENCE_SECONDS = 1200
_IDLE_SECONDS = 0.02


def _halve_the_cost_of_an_instruction(mcu):
    """Spare rp2040py two things that it does for every instruction. The board's own times stay the same."""
    # Its compiled core looks these methods up at each access to memory, which is quicker if they are bound already.
    for name in ("read_uint8", "read_uint16", "read_uint32", "write_uint8", "write_uint16", "write_uint32"):
        setattr(mcu, name, getattr(mcu, name))

    # It also asks both PIO blocks whether they run. No test uses them, so only a reset gets to see them.
    blocks, enter_reset = mcu.pio, mcu.enter_reset

    def reset_with_pio(**cause):
        mcu.pio = blocks
        enter_reset(**cause)
        mcu.pio = []

    mcu.pio, mcu.enter_reset = [], reset_with_pio


class Pico:
    """Use in a `with`. `bench` holds the models, and `edges[pin]` the recent (ns, level) of a wired pin.

    The board's time passes only inside a call, or while a client of `serve()` is connected. A hard reset ends either.
    """

    def __init__(self, uf2, board="pico", *, wire_time=True):
        board = checked_board(board)
        self.bench = Bench(board.lights)
        self.edges = defaultdict(lambda: deque(maxlen=10_000))
        self._device = MicroPythonDevice(board=BoardSpec(image=uf2))
        self._mcu, self._cdc, self._simulator = self._device.mcu, self._device.cdc, self._device.simulator
        _halve_the_cost_of_an_instruction(self._mcu)
        self._host = UsbHost(self._cdc, on_reset=self._simulator.stop)
        self._cdc.on_device_connected = self._simulator.stop
        self._running = threading.Lock()  # held by the thread that runs the board
        self._server = None
        for pin in self.bench.circuit.wires:
            self._mcu.gpio[pin].add_listener(lambda state, _, pin=pin: self._on_edge(pin, state))
        for bus in board.buses:  # the pull-ups
            self.set_input(bus["sda"], 1)
        for bus in self._mcu.i2c:
            self._attach(bus, 1e9 / board.i2c["freq"] if wire_time and board.i2c else 0)

    @classmethod
    def with_firmware(cls, board, stock_uf2, folder):
        write_image(checked_board(board), stock_uf2, folder / "image.uf2")
        return cls(folder / "image.uf2", board)

    def __enter__(self):
        self._mcu.core.pc = FLASH_START_ADDRESS
        self._boot()
        return self

    def __exit__(self, kind, *_):
        self._simulator.stop()
        if self._server:
            self._server.close()
        if kind is None:
            self.check()

    @property
    def now_ms(self):
        return self._mcu.clock.nanos / 1e6

    def type(self, line):
        """Type one line at the REPL, and return what it printed."""
        self._enter_repl(raw=False)
        return self._ask(line.encode() + b"\r", r"\r\n(.*)>>> $")

    def run(self, code):
        """Run a program through the raw REPL, and return what it printed. An exception fails."""
        self._enter_repl(raw=True)
        output, error = self._ask(code.encode() + b"\x04", r"OK(.*)\x04>$").split("\x04")
        assert not error, error
        return output

    def run_to_reset(self, code):
        """Run a program that ends in a hard reset, and return what it printed. The next program boots the board."""
        self._enter_repl(raw=True)
        printed = self._exchange(code.encode() + b"\x04", r"\x04>$")
        assert not self._cdc.dtr, f"the program ended without a reset: {printed!r}"
        return printed.removeprefix("OK").replace("\r\n", "\n")

    def soft_reset(self):
        """Press Ctrl-D, and return what booting printed."""
        self._enter_repl(raw=False)
        return self._ask(b"\x04", r"soft reboot\r\n(.*)MicroPython.*>>> $")

    def set_input(self, pin, level):
        self._mcu.gpio[pin].set_input_value(bool(level))

    def on_edge(self, pin, listener):
        """Call listener(is_low) whenever the board starts or stops driving that pin low."""
        self._mcu.gpio[pin].add_listener(lambda state, _: listener(state == GPIOPinState.LOW))

    def serve(self):
        """Return an mpremote device name for this board's serial port, on loopback."""
        self._server = socket.create_server(("127.0.0.1", 0))
        threading.Thread(target=self._accept, daemon=True).start()
        return f"socket://127.0.0.1:{self._server.getsockname()[1]}"

    def wait_for_usb(self):
        """Run a served board through a hard reset, which may still be to come, until its USB port is up again.

        The board runs only for a client. It drops that client at the reset, and again when USB is up.
        """
        while True:
            with socket.create_connection(self._server.getsockname(), timeout=300) as client:
                while client.recv(4096):
                    pass
            if self._cdc.dtr:
                return

    def settle(self):
        """Bring the models up to the emulator's present."""
        with self._running:
            self._sync_wires()

    def check(self):
        """Raise if a chip's rules have been broken."""
        self.settle()
        self.bench.check()

    def _enter_repl(self, raw):
        self._boot()
        self._ask(b"\x01", r"(exit)\r\n>$")
        if not raw:
            self._ask(b"\x02", r"(>>> )$")

    def _boot(self):
        with self._running:
            if not self._cdc.dtr:
                asyncio.run(self._execute())

    def _ask(self, data, answer):
        printed = self._exchange(data, answer)
        match = re.search(answer, printed, re.DOTALL)
        assert match, f"the board reset after {printed!r}"
        return match[1].replace("\r\n", "\n")

    def _exchange(self, data, answer):
        """Send `data`, and run the board until it has printed `answer` or resets. Return all that it printed."""
        output = bytearray()

        def receive(packet):
            output.extend(packet)
            if re.search(answer.encode(), output, re.DOTALL):
                self._simulator.stop()

        with self._running:
            self._cdc.on_serial_data = receive
            self._host.send(data)
            try:
                asyncio.run(self._execute())
            except asyncio.TimeoutError:
                raise AssertionError(f"the board went quiet after {bytes(output)!r}") from None
        self.settle()
        return output.decode()

    async def _execute(self):
        await asyncio.wait_for(self._simulator.execute(), _PATIENCE_SECONDS)

    def _accept(self):
        with suppress(OSError):
            while True:
                with self._server.accept()[0] as client, self._running:
                    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    asyncio.run(self._relay(client))

    async def _relay(self, client):
        def receive(packet):
            with suppress(OSError):
                client.sendall(packet)

        self._cdc.on_serial_data = receive
        board = asyncio.create_task(self._simulator.execute())
        with suppress(OSError):
            while not board.done():
                # A board that only waits leaves the processor to the client.
                if select.select([client], [], [], _IDLE_SECONDS if self._mcu.core.waiting else 0)[0]:
                    if not (data := client.recv(4096)):
                        break
                    self._host.send(data)
                await asyncio.sleep(0)
        board.cancel()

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
            after(10, answer)

        def answer():
            bus.complete_connect(bool(listeners))
            if not listeners:  # rp2040py empties the FIFO without saying so, which would make every NACK a time-out
                bus._set_interrupts(R_TX_EMPTY)

        def write(byte):
            frame.append(byte)
            after(9, lambda: bus.complete_write(True))

        def stop():
            for model in listeners if frame else ():
                with suppress(Violation):
                    model.receive(bytes(frame), 400_000)
            after(1, bus.complete_stop)

        bus.on_connect, bus.on_write_byte, bus.on_stop = connect, write, stop
