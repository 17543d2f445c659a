"""Runs on the unix MicroPython, whose threads, like an RP2040's cores, have no GIL: who runs a late part's import."""

import _thread
import sys
import time

import micropython

from onsemi_led.core import late

loaders, got = [], []


def load():
    loaders.append(_thread.get_ident())
    time.sleep_ms(20)
    return "part"


def let_callbacks_run():
    for _ in range(50):
        pass


def second_thread():
    _thread.start_new_thread(lambda: got.append((late(load), _thread.get_ident())), ())
    while not got:  # each jump would run the import, if it were left to a callback
        pass
    assert got == [("part", loaders[0])] and len(loaders) == 1


def callback():
    micropython.schedule(lambda _: got.append(late(load)), None)
    let_callbacks_run()
    assert got == ["part"] and len(loaders) == 1


def full_queue():
    def refill(_):
        if not got:
            micropython.schedule(refill, None)

    def fill(_):
        for _ in range(4):  # which is all that this port's queue holds
            refill(None)

    micropython.schedule(fill, None)
    got.append(late(load))
    let_callbacks_run()
    assert got == ["part"] and len(loaders) == 1


def ctrl_c():
    def interrupted_once():
        if not got:
            got.append("Ctrl-C")
            raise KeyboardInterrupt
        return load()

    try:
        late(interrupted_once)
    except KeyboardInterrupt:
        got.append(late(interrupted_once))
    assert got == ["Ctrl-C", "part"] and len(loaders) == 1


globals()[sys.argv[1]]()
print("passed")
