"""A main.py does the same under `onsemi-led sim`, on either Python, and under pytest."""

import pytest


def test_loops_that_only_poll_or_do_nothing(run):
    main = """
        import time, idler
        from machine import Pin, Timer
        button = Pin(14, Pin.IN, Pin.PULL_UP)
        while button.value(): pass
        print(time.ticks_ms())
        while(time.time() < 1): pass
        timer = Timer(period=1000, callback=lambda _: print(time.ticks_ms() // 100))
        idler.idle()
    """
    idler = """
        def idle():
            try:
                while True:
                    pass
            finally:
                print("a board that is switched off runs no finally")
    """
    assert run(main, **{"lib/idler.py": idler}) == (["503", "20"], "")


def test_a_deep_sleep_starts_all_but_the_chips_and_the_files_afresh(run, tmp_path):
    main = """
        import machine, time, app.counter
        with open("/boots.txt", "a") as file:
            file.write("x")
        print(open("boots.txt").read(), app.counter.count(), "old" in globals(), time.ticks_ms() < 200)
        old = True
        while True:
            try:
                try:
                    machine.deepsleep(1000)
                finally:
                    if old:
                        print("no finally sees a reset")
            except:
                print("nor does an except")
    """
    counter = "calls = []\ndef count():\n    calls.append(1)\n    return len(calls)"
    lines, error = run(main, **{"boots.txt": "mine ", "app/counter.py": counter})
    assert (lines, error) == ([f"mine {'x' * boots} 1 False True" for boots in (1, 2, 3)], "")
    assert (tmp_path / "boots.txt").read_text() == "mine "


def test_the_watchdog_ends_a_stuck_program_with_its_tasks(run):
    main = """
        import asyncio, machine
        print(machine.reset_cause() == machine.WDT_RESET)
        async def speak():
            await asyncio.sleep_ms(700)
            print("early")
            await asyncio.sleep_ms(700)
            print("too late")
        watchdog = machine.WDT(timeout=1000)
        async def main():
            asyncio.create_task(speak())
            await asyncio.sleep(60)
        asyncio.run(main())
    """
    assert run(main) == (["False", "early", "True", "early", "True"], "")


def test_a_flag_wakes_a_task_at_once(run):
    main = """
        import uasyncio as asyncio, utime, micropython
        from umachine import Pin
        micropython.alloc_emergency_exception_buf(100)
        flag = asyncio.ThreadSafeFlag()
        Pin(14, Pin.IN, Pin.PULL_UP).irq(lambda pin: flag.set(), hard=True)
        async def watch():
            for _ in range(2):
                await flag.wait()
                print(utime.ticks_ms())
            try:
                await asyncio.wait_for_ms(flag.wait(), 400)
            except asyncio.TimeoutError:
                print(utime.ticks_ms() // 10)
        loop = asyncio.get_event_loop()
        loop.create_task(watch())
        loop.run_forever()
    """
    assert run(main) == (["503", "603", "100"], "")


def test_the_queue_holds_eight_and_the_u_names_work(run):
    main = """
        import gc, micropython, time, ubinascii, ucollections, uerrno, uio, ujson, uos, ure, ustruct, usys
        print(ujson.loads("[1]"), ustruct.unpack(">H", ubinascii.unhexlify("0102")), usys.platform, gc.mem_free() > 0)
        MANY = const(20)
        calls = []
        def flood(_):
            try:
                for number in range(MANY):
                    micropython.schedule(calls.append, number)
            except RuntimeError as error:
                usys.print_exception(error, uio.StringIO())
        micropython.schedule(flood, None)
        time.sleep_ms(1)
        print(len(calls), uos.listdir())
    """
    assert run(main) == (["[1] (258,) rp2 True", "8 ['main.py']"], "")


def test_the_program_cannot_change_the_users_files(run, tmp_path):
    main = """
        import os
        open("a.txt", "w").close()
        os.rename("data", "moved")
        os.remove("moved/b.txt")
        os.mkdir("data")
        os.chdir("data")
        with open("../../up.txt", "w") as file:
            file.write("abc")
        print(os.listdir("/"), os.listdir(), os.listdir("/moved"), os.stat("/up.txt")[6], os.stat("/a.txt")[6])
        for path, mode in (("b.txt", "r"), ("/no/folder", "w"), (%r, "w")):
            try:
                open(path, mode)
            except OSError as error:
                print(error.errno)
    """ % str(tmp_path.parent / "outside.txt")
    files = {"a.txt": "a", "data/b.txt": "b", "data/c.txt": "c"}
    listed = "['a.txt', 'data', 'main.py', 'moved', 'up.txt'] [] ['c.txt'] 3 0"
    assert run(main, **files) == ([listed, "2", "2", "2"], "")
    found = {path.relative_to(tmp_path).as_posix(): path.read_text() for path in tmp_path.rglob("*.txt")}
    assert found == files and not list(tmp_path.parent.glob("*.txt"))


@pytest.mark.parametrize(
    "main, words",
    [
        ("import _thread; _thread.start_new_thread(print, ())", "_thread is not simulated"),
        ("from machine import Pin, UART; UART(0)", "machine.UART is not simulated"),
        ("import ntptime", "ntptime is not simulated: give a stand-in with bench.add_module('ntptime', ...)"),
        (
            "import asyncio\nasync def f(n): await asyncio.sleep(n); 1 / n\n"
            "asyncio.create_task(f(0)); asyncio.run(f(9))",
            "ZeroDivisionError",
        ),
    ],
    ids=["thread", "class", "module", "task"],
)
def test_what_is_not_simulated_or_goes_wrong_says_so(run, main, words):
    assert words in run(main)[1]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_modules_and_json_read_as_flash_installs_them(run, encoding):
    main = (
        "import json, rooms.names\nwith open('config.json') as file:\n    print(rooms.names.FIRST, json.load(file)[0])"
    )
    files = {"rooms/__init__.py": "", "rooms/names.py": "FIRST = 'Küche'", "config.json": '["Entrée"]'}
    out, _ = run(main.encode(encoding), **{name: text.encode(encoding) for name, text in files.items()})
    assert out == ["Küche Entrée"]
