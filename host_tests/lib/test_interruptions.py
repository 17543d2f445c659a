"""Every operation, with something going wrong at each of its frames and edges."""

import itertools

import pytest
from operations import CASES, ON_PORTS, OPERATIONS, assert_recovers, prepared, settled, tick, undisturbed

from onsemi_led import effects
from rigs import I2C_KINDS, ctrl_c


@pytest.mark.parametrize("fault", ["nack", "short", "timeout"])
@pytest.mark.parametrize("kind, name", [case for case in CASES if case[0] in I2C_KINDS])
def test_a_bus_fault_at_each_frame(kind, name, fault):
    frames, expected = undisturbed(kind, name)
    assert frames
    for index, times in itertools.product(range(frames), (1, 4)):
        with prepared(kind, name) as (rig, operation):
            rig.bench.fail_i2c(fault, after=index, times=times)
            try:
                operation(rig)
                if OPERATIONS[name][2] is tick:
                    rig.light.wait()
            except OSError as error:
                assert rig.entry["chip"] in str(error)
            else:
                assert settled(rig) == expected
            rig.bench.fail_i2c(fault, times=0)
            assert_recovers(rig, name)


@pytest.mark.parametrize("kind, name, mcu", ON_PORTS)
def test_ctrl_c_at_each_frame_and_edge(kind, name, mcu):
    events, expected = undisturbed(kind, name, mcu)
    assert events
    for index in range(events):
        with prepared(kind, name, mcu) as (rig, operation):
            before, seen = rig.model.ma, rig.record()
            rig.bench.interrupt(ctrl_c, after=index)
            with pytest.raises(KeyboardInterrupt):
                operation(rig)
            if not name.startswith(("strobe", "firing")):
                assert max(map(max, seen), default=0) <= max(before + expected)
            assert_recovers(rig, name)


@pytest.mark.parametrize("kind, name, mcu", ON_PORTS)
def test_a_tick_at_each_frame_and_edge(kind, name, mcu):
    events, expected = undisturbed(kind, name, mcu)
    for index in range(events):
        with prepared(kind, name, mcu) as (rig, operation):
            rig.bench.interrupt(effects.poll, after=index)
            operation(rig)
            assert settled(rig) == expected


@pytest.mark.parametrize("kind, name", [case for case in CASES if case[1] not in ("deinit", "build")])
def test_a_power_cut_at_each_frame_and_edge(kind, name):
    events, expected = undisturbed(kind, name)
    for index in range(events):
        with prepared(kind, name) as (rig, operation):
            # No driver can time its frames around a reset that it cannot see, so only the currents count here.
            rig.model.require = lambda kept, rule: None
            seen = rig.record()
            rig.bench.interrupt(rig.model.power_cycle, after=index)
            operation(rig)
            settled(rig)
            del rig.model.require
            assert max(map(max, seen), default=0) <= {"torch": 100, "panel": 95}.get(kind, 35)
            rig.light.restart() if kind == "panel" else rig.light.refresh()
            assert settled(rig) == expected
