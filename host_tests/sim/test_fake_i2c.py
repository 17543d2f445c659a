"""The fake buses, and the register device."""

import pytest
from machine import I2C, Pin, SoftI2C

from onsemi_led_sim import Bench
from rigs import bus

RGB, DUO = {"chip": "NCP5623B"}, {"chip": "NCP5608"}
BUSES = [{"id": 0, "sda": 4, "scl": 5}, {"id": 1, "sda": 6, "scl": 7}]


@pytest.mark.parametrize(
    "mcu, version, kind, outcomes",
    [
        ("rp2040", (1, 25), I2C, (5, "short", 110)),
        ("esp32", (1, 25), I2C, (19, 19, 116)),
        ("esp32", (1, 29), I2C, (19, 19, 19)),
        ("rp2040", (1, 25), SoftI2C, (19, "short", 110)),
    ],
)
def test_how_each_bus_reports_a_fault(mcu, version, kind, outcomes):
    with Bench({"duo": DUO}, mcu=mcu, version=version) as bench:
        for fault, outcome in zip(("nack", "short", "timeout"), outcomes, strict=True):
            bench.fail_i2c(fault)
            try:
                found = {1: "short"}[kind(sda=4, scl=5).writeto(0x39, b"\x01\x05")]
            except OSError as error:
                found = error.errno
            assert found == outcome and not bench["duo"].lit


def test_a_bus_reaches_only_the_chips_on_its_pins():
    with Bench({"rgb": RGB}, i2c={"sda": 4, "scl": 5}):
        assert (bus().scan(), I2C(0, sda=0, scl=1).scan()) == ([0x38], [])
        with pytest.raises(ValueError, match="bad SDA"):
            I2C(0, sda=2, scl=5)


def test_two_chips_at_one_address_on_two_buses():
    with Bench({"rgb": {"chip": "NCP5623C"}, "duo": DUO | {"bus": 1}}, i2c=BUSES) as bench:
        I2C(1, sda=6, scl=7).writeto(0x39, b"\x01\x05")
        bus().writeto(0x39, b"\x25")
        assert (bench["rgb"].frames, bench["duo"].frames) == ([b"\x25"], [b"\x01\x05"])


@pytest.mark.parametrize("mcu", ["rp2040", "esp32"])
def test_a_bus_remembers_its_pins(mcu):
    with Bench({"duo": DUO}, mcu=mcu, i2c={"id": 1, "sda": 14, "scl": 15}):
        assert I2C(1).scan() == []
        assert I2C(1, sda=Pin(14), scl=Pin(15)) is I2C(1) and I2C(1).scan() == [0x39]


@pytest.mark.parametrize("kind", [I2C, SoftI2C])
def test_every_transfer_reaches_a_register_device(bench, kind):
    sensor = bench.add_device("sensor", 0x48, {0: b"\x19\x80", 1: 0x60, 7: lambda: 42})
    i2c, buf = kind(sda=4, scl=5), bytearray(2)
    assert i2c.scan() == [0x48] and i2c.readfrom_mem(0x48, 0, 4) == b"\x19\x80\x60\x00"
    i2c.readfrom_mem_into(0x48, 6, buf)
    assert buf == bytes([0, 42])
    i2c.writeto_mem(0x48, 0, b"abc")
    assert i2c.writevto(0x48, (b"\x06", bytearray(b"x"), memoryview(b"y"))) == 3
    assert (sensor.registers[0], sensor.registers[1], sensor.registers[6]) == (b"ab", ord("c"), ord("x"))
    assert i2c.writeto(0x48, b"\x06", False) == 1 and i2c.readfrom(0x48, 2) == b"x\x2a"
    i2c.readfrom_into(0x48, memoryview(buf)[1:])
    assert buf == b"\0x" and sensor.frames[-2:] == [b"\x06xy", b"\x06"]


def test_a_device_with_16_bit_register_numbers_on_pins_of_its_own():
    with Bench(i2c=BUSES[0]) as bench:
        bench.add_device("memory", 0x50, {0x1234: 7}, bus={"sda": 10, "scl": 11}, addrsize=16)
        assert bus().scan() == [] and I2C(1, sda=10, scl=11).readfrom_mem(0x50, 0x1234, 1, addrsize=16) == b"\7"


def test_reads_fail_as_writes_do(bench):
    bench.add("duo", "NCP5608")
    bench.add_device("sensor", 0x48).connected = False
    for address in (0x39, 0x48, 0x49):
        with pytest.raises(OSError) as raised:
            bus().readfrom(address, 1)
        assert raised.value.errno == 5


def test_only_a_software_bus_has_the_primitives(bench):
    bench.add_device("sensor", 0x48, {3: b"hi"})
    soft, first, second = SoftI2C(5, 4), bytearray(1), bytearray(1)
    soft.start()
    assert soft.write(b"\x90\x03") == 2
    soft.start()
    soft.write(b"\x91")
    soft.readinto(first, False)
    soft.readinto(second)
    soft.stop()
    assert first + second == b"hi"
    with pytest.raises(OSError, match="not supported"):
        bus().start()


@pytest.mark.parametrize("version, pins", [((1, 25), "scl=18, sda=19"), ((1, 26), "scl=9, sda=8")])
def test_the_c3s_default_pins_moved_in_1_26(version, pins):
    with Bench(mcu="esp32c3", version=version):
        assert pins in repr(I2C(0))
