# Freezes the drivers and the REPL commands into a MicroPython build: see docs/flashing.md.
include("$(BOARD_DIR)/manifest.py")
package("onsemi_led", base_path="../lib")
package("onsemi_repl")
