"""The stock MicroPython image that the emulator boots. Run this file to download it."""

import hashlib
import os
import sys
import urllib.request
from pathlib import Path

NAME = "RPI_PICO-20250415-v1.25.0.uf2"
URL = "https://micropython.org/resources/firmware/" + NAME
SHA256 = "e0c40eacf1afc550a6add74888c48bb981b28788a6d75a62a0e2444e997b9864"


def path():
    return Path(os.environ.get("UF2") or f"~/.cache/rp2040py/{NAME}").expanduser()


def ensure(url=URL, sha256=SHA256):
    """Return "" once the image is in place, or else what is wrong."""
    image = path()
    if os.environ.get("UF2"):
        return "" if image.is_file() else f"UF2: there is no file {image}"
    if image.exists():
        return "" if _digest(image.read_bytes()) == sha256 else f"{image} has the wrong SHA-256: remove it"
    try:
        with urllib.request.urlopen(url, timeout=60) as response:
            data = response.read()
    except OSError as error:
        return f"cannot download {url} ({error}): fetch it yourself and pass UF2=FILE"
    if _digest(data) != sha256:
        return f"{url} has the wrong SHA-256"
    image.parent.mkdir(parents=True, exist_ok=True)
    partial = image.with_suffix(".part")
    partial.write_bytes(data)
    partial.replace(image)
    return ""


def _digest(data):
    return hashlib.sha256(data).hexdigest()


if __name__ == "__main__":
    sys.exit(ensure() or 0)
