"""The computer's end of the emulated board's USB serial port."""

_CONTROL_ENDPOINT = 0


class UsbHost:
    """rp2040py answers each read at once, with an empty packet if need be, and so interrupts the board without end.

    This host leaves the read open until there is something to send, as a real one does.
    """

    def __init__(self, cdc, on_reset):
        self._cdc = cdc
        self._report_reset = on_reset
        self._unsent = bytearray()
        self._open_read = None
        self._answer, cdc.usb.on_endpoint_read = cdc.usb.on_endpoint_read, self._on_read
        self._forget_device, cdc.usb.on_reset = cdc.usb.on_reset, self._on_reset

    def send(self, data):
        self._unsent += data
        self._send_packet()

    def _send_packet(self):
        if self._open_read and self._unsent:
            (endpoint, size), self._open_read = self._open_read, None
            for byte in self._unsent[:size]:
                self._cdc.send_serial_byte(byte)
            del self._unsent[:size]
            self._answer(endpoint, size)

    def _on_read(self, endpoint, size):
        if endpoint == _CONTROL_ENDPOINT:
            self._answer(endpoint, size)
        else:
            self._open_read = endpoint, size
            self._send_packet()

    def _on_reset(self):
        self._unsent.clear()
        self._open_read = None
        self._forget_device()
        self._report_reset()
