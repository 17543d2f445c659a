# RAK14001 RGB module on a WisBlock base with the RAK11200 (ESP32) core.
# RAK does not publish Rset: the currents shown assume 48 kohm until you measure it.
MCU = "esp32"
I2C = {"id": 0, "sda": 4, "scl": 5, "freq": 400_000}
LIGHTS = {
    "rgb": {"chip": "NCP5623B", "order": "BGR", "enable": 22},
}
