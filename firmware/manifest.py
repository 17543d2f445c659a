# Freezes the drivers and the REPL commands into a MicroPython build: see docs/flashing.md.

# This file takes the place of the stock manifest, which is the board's own or else the port's.
try:
    include("$(BOARD_DIR)/manifest.py")
except Exception as error:
    # A manifest cannot ask whether a file exists, and include() wraps every error in one type.
    missing = error.__context__
    if not (isinstance(missing, FileNotFoundError) and str(missing.filename).endswith("manifest.py")):
        raise
    include("$(PORT_DIR)/boards/manifest.py")

# Not boot.py: a frozen one would run instead of the user's.
package("onsemi_led", base_path="../lib")
package("onsemi_repl")
