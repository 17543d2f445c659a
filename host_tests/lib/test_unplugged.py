"""An endless effect outlives a chip that is unplugged."""

import asyncio

import machine
import pytest
from pytest import approx

from onsemi_led import resume, suspend
from rigs import I2C_KINDS, Rig

ENDLESS = {
    "blink": lambda light: light.blink(150),
    "pulse": lambda light: light.pulse(600),
    "notification": lambda light: light.notify([(1, 0), (1, 150), (0, 0), (0, 150)], n=None),
    "beneath a notification": lambda light: (light.pulse(600), light.notify([(1, 400), (0, 400)], n=2)),
}


def unplug(rig, ms):
    rig.model.connected = False
    rig.model.power_cycle()
    rig.bench.advance(ms)


def plug_in_and_stop(rig):
    rig.model.connected = True
    rig.light.stop()


def peak_ma(rig, ms):
    seen = []
    for _ in range(ms // 10):
        rig.bench.advance(10)
        seen.append(rig.ma)
    return max(seen)


@pytest.mark.parametrize("effect", ENDLESS)
@pytest.mark.parametrize("kind", I2C_KINDS)
def test_it_tries_once_a_second_and_comes_back_whole(any_port, capsys, kind, effect):
    rig, tries = Rig(any_port, kind), []
    ENDLESS[effect](rig.light)
    full_ma = peak_ma(rig, 600)
    any_port.circuit.frame_watchers.append(lambda *_: tries.append(any_port.now_ms))
    for _ in range(2):
        unplug(rig, 2000)
        tries.clear()
        any_port.advance(60_000)
        assert 58 <= len(tries) <= 61 and rig.light.busy and "held up by a fault" in repr(rig.light)
        (line,) = capsys.readouterr().out.splitlines()
        assert "did not answer" in line and rig.entry["chip"] in line
        rig.model.connected = True
        assert peak_ma(rig, 1700) == approx(full_ma, rel=0.1) and "fault" not in repr(rig.light)


@pytest.mark.parametrize("wait", [lambda light: light.wait(), lambda light: asyncio.run(light.done())])
def test_wait_raises_the_fault_once(bench, wait):
    rig = Rig(bench, "rgb")
    rig.light.blink()
    rig.model.connected = False
    with pytest.raises(OSError, match="NCP5623B at 0x38 did not answer"):
        wait(rig.light)
    ending = machine.Timer(-1, mode=machine.Timer.ONE_SHOT, period=5000, callback=lambda _: plug_in_and_stop(rig))
    began = bench.now_ms
    wait(rig.light)
    ending.deinit()
    assert bench.now_ms - began == approx(5000, abs=30)


def test_several_lights_on_one_chip_print_one_line(bench, capsys):
    rig = Rig(bench, "rgb")
    for channel in rig.light.channels:
        channel.blink()
    unplug(rig, 10_000)
    assert len(capsys.readouterr().out.splitlines()) == 1 and all(channel.busy for channel in rig.light.channels)


def test_calls_that_fail_meanwhile_neither_end_it_nor_print_again(bench, capsys):
    rig = Rig(bench, "rgb")
    rig.light.blink(100)
    unplug(rig, 3000)
    for call in (rig.light.pulse, rig.light.refresh, suspend, resume):
        with pytest.raises(OSError):
            call()
    bench.advance(5000)
    rig.model.connected = True
    assert peak_ma(rig, 1300) > 20 and len(capsys.readouterr().out.splitlines()) == 1


def test_off_ends_it_though_the_chip_is_away(bench):
    rig = Rig(bench, "rgb")
    rig.light.blink(100)
    unplug(rig, 3000)
    with pytest.raises(OSError):
        rig.light.off()
    rig.model.connected = True
    assert not rig.light.busy and not peak_ma(rig, 2000) and not bench.mcu.timers.running
