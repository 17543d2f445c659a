"""A bus that fails for a time, from any frame on. A flash must end as soon as the bus lets it."""

import itertools
import time
from contextlib import suppress

import machine
import pytest
from operations import CASES, assert_recovers, prepared, settled, undisturbed
from pytest import approx

from onsemi_led import NCP5608, NCP5623B, effects, resume, suspend
from onsemi_led_sim import Bench
from rigs import I2C_KINDS, Rig, bus, keeps_a_beat, timers_are_released

OUTAGES_MS = (0.01, 1, 15, 300, 5000)  # the first is one frame


class Cable:
    """A user's bus object, which raises `error` during an outage."""

    def __init__(self, bench, error=OSError, ms_to_fail=0.03):
        self._bench, self._bus = bench, bus()
        self._error, self._ms_to_fail = error, ms_to_fail
        self._frames_left = self._outage_ms = None
        self.frames = self.back_at_ms = 0

    def pull(self, ms, after=0):
        self._frames_left, self._outage_ms = after, ms

    def writeto(self, address, frame):
        self.frames += 1
        if self._frames_left is not None:
            self._frames_left -= 1
            if self._frames_left == -1:
                self.back_at_ms = self._bench.now_ms + self._outage_ms
        if self._bench.now_ms < self.back_at_ms:
            self._bench.clock.spend(round(self._ms_to_fail * 1e6))
            raise self._error(5)
        return self._bus.writeto(address, frame)


def flash_on(cable, bench):
    flash = Rig(bench, "torch")
    flash.build(i2c=cable, max_strobe_ms=40)  # the model would complain of a flash that an outage has made longer
    return flash


def strobe(flash):
    flash.strobe(20)


def block(flash):
    with flash.firing():
        time.sleep_ms(20)


def long_block(flash):
    with flash.firing():
        time.sleep_ms(60)


def switched_off_in_the_block(flash):
    with flash.firing():
        flash.off()


def suspended_in_the_block(flash):
    with flash.firing():
        suspend()
    resume()


SHOTS = (strobe, block, long_block, switched_off_in_the_block, suspended_in_the_block)


@pytest.mark.parametrize("error, ms_to_fail", [(OSError, 0.03), (OSError, 50), (KeyError, 0.03), (MemoryError, 0.03)])
@pytest.mark.parametrize("outage_ms", OUTAGES_MS)
@pytest.mark.parametrize("shot", SHOTS)
def test_a_flash_ends_through_an_outage_that_begins_at_any_frame(shot, outage_ms, error, ms_to_fail):
    for after in itertools.count():
        with Bench() as bench:
            cable = Cable(bench, error, ms_to_fail)
            flash = flash_on(cable, bench)
            flash.light.current_ma, flash.driver.backlight.current_ma = 5, 10
            cable.pull(outage_ms, after)
            with suppress(error):
                shot(flash.light)
            if not cable.back_at_ms:
                break
            bench.advance(max(0, cable.back_at_ms - bench.now_ms) + ms_to_fail + min(102, outage_ms / 4 + 3))
            assert flash.ma <= 5 and timers_are_released(bench)
    assert after >= 2


@pytest.mark.parametrize("error", [OSError, KeyError])
@pytest.mark.parametrize("shot, outage_ms", [(strobe, 15), (strobe, 160), (block, 15), (block, 160)])
def test_the_caller_gets_the_error_and_the_torch_comes_back_on_every_port(any_port, shot, outage_ms, error):
    cable = Cable(any_port, error)
    flash = flash_on(cable, any_port)
    flash.light.current_ma = 5
    edges = []
    any_port.circuit.led_watchers.append(lambda _: edges.append((any_port.now_ms, flash.ma)))
    cable.pull(outage_ms, after=1)
    with pytest.raises(error):
        shot(flash.light)
    any_port.advance(200)
    ended_ms = max(later for (_, ma), (later, _) in itertools.pairwise(edges) if ma == approx(100))
    assert 0 <= ended_ms - cable.back_at_ms < outage_ms / 8 + (11 if keeps_a_beat(any_port) else 1.2)
    assert flash.ma == approx(5) and timers_are_released(any_port)


def test_a_dead_bus_is_tried_ten_times_a_second_for_as_long_as_it_takes(bench):
    cable = Cable(bench)
    flash = flash_on(cable, bench)
    cable.pull(1_200_000, after=1)  # over one wrap of ticks_us
    with pytest.raises(OSError):
        strobe(flash.light)
    bench.advance(cable.back_at_ms - bench.now_ms - 1)
    assert flash.ma == approx(100) and 11_000 < cable.frames < 12_200
    bench.advance(102)
    assert flash.model.standby


def test_a_strobe_that_works_takes_no_timer(any_port):
    Rig(any_port, "torch").light.strobe(20)
    assert not any_port.mcu.timers.running


@pytest.mark.parametrize("call", [lambda rgb: effects.poll(), lambda rgb: rgb.on()])
def test_with_no_timer_a_poll_or_a_change_of_any_light_ends_it(bench, call):
    effects.use_timer(None)
    cable, rgb = Cable(bench), Rig(bench, "rgb").light
    flash = flash_on(cable, bench)
    cable.pull(150, after=1)
    with pytest.raises(OSError):
        strobe(flash.light)
    bench.advance(100)
    assert flash.ma == approx(100)
    call(rgb)
    assert flash.model.standby


def test_it_ends_though_a_new_driver_has_failed_to_take_the_chip_over(bench):
    cable = Cable(bench)
    flash = flash_on(cable, bench)
    cable.pull(500, after=1)
    for call in (lambda: strobe(flash.light), lambda: NCP5608(cable)):
        with pytest.raises(OSError):
            call()
    bench.advance(600)
    assert flash.model.standby and timers_are_released(bench)


def test_an_older_drivers_deadline_leaves_a_newer_ones_light_alone(bench):
    cable = Cable(bench)
    flash = flash_on(cable, bench)
    cable.pull(2000, after=1)
    for call in (lambda: strobe(flash.light), lambda: NCP5608(cable)):
        with pytest.raises(OSError):
            call()
    bench.advance(1500)
    cable.back_at_ms = 0
    NCP5608(cable).backlight.current_ma = 10
    bench.advance(500)
    assert flash.model.readings() == approx((10, 0)) and timers_are_released(bench)


def test_a_tick_ends_a_strobe_that_is_overdue(bench):
    class SlowPort:
        def writeto(self, address, frame):
            bench.clock.spend(1_000_000)

    flash = Rig(bench, "torch")
    for _ in range(16):
        NCP5623B(SlowPort()).pulse(500)
    edges = flash.edges()
    for _ in range(10):
        flash.light.strobe(20)
        time.sleep_ms(7)
    assert max(end - start for start, end in zip(edges[::2], edges[1::2], strict=True)) < 26  # one light's frames late


@pytest.mark.parametrize("outage_ms", OUTAGES_MS)
@pytest.mark.parametrize("kind, name", [case for case in CASES if case[0] in I2C_KINDS])
def test_every_operation_recovers_from_an_outage_that_begins_at_any_frame(kind, name, outage_ms):
    def pull():
        rig.model.connected = False
        back_ns = rig.bench.clock.now_ns + round(outage_ms * 1e6)
        rig.bench.clock.at(back_ns, lambda: setattr(rig.model, "connected", True))

    for index in range(undisturbed(kind, name)[0]):
        with prepared(kind, name) as (rig, operation):
            effects.use_timer(machine.Timer(-1))
            rig.model.check_at_rest = lambda: None  # no driver can end a flash in time without a bus
            rig.bench.interrupt(pull, after=index)
            with suppress(OSError):
                operation(rig)
            rig.bench.advance(outage_ms)
            settled(rig)
            assert_recovers(rig, name)


def test_a_strobe_ends_through_a_long_outage_though_the_timer_cannot_start(bench, monkeypatch, capsys):
    def no_memory(*_):
        raise MemoryError

    monkeypatch.setattr(machine, "Timer", no_memory)
    cable = Cable(bench)
    flash = flash_on(cable, bench)
    cable.pull(400, after=1)
    with pytest.raises(OSError):
        strobe(flash.light)
    assert flash.model.standby and bench.now_ms - cable.back_at_ms < 55 and "may be lit" in capsys.readouterr().out
