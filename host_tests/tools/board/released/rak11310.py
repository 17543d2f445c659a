# RAK14001 RGB module on a WisBlock base with the RAK11310 (RP2040) core.
# RAK does not publish Rset: the currents shown assume 48 kohm until you measure it.
MCU = "rp2040"
I2C = {"id": 1, "sda": 2, "scl": 3, "freq": 400_000}
LIGHTS = {
    "rgb": {"chip": "NCP5623B", "order": "BGR", "enable": 8},
}
