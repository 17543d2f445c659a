"""The designed NCS29001 power stage, in ngspice. Run with -s for the figures in docs/design.md."""

import re
import shutil
import subprocess

import pytest
from design_runs import figures
from pytest import approx

pytestmark = pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")

# The switch runs open loop at the designed duty, and the output starts from the input voltage.
# The string is a knee voltage and a dynamic resistance, which take the designed current at exactly vout.
NETLIST = """boost
Vin in 0 {vin}
L1 in drain {inductor}
Vgate gate 0 PULSE(0 1 0 1n 1n {{{duty}/{fsw} - 1n}} {{1/{fsw}}})
S1 drain source gate 0 switch
Rcs source 0 {r_cs}
D1 drain out diode
Resr out cap {esr}
Cout cap 0 {c_out} IC={vin}
Bstring out fbn I=max(0, V(out, fbn) - {knee}) / {rled}
Rsense fbn 0 {r_sense}
.model switch SW(VT=0.5 RON=0.05 ROFF=10Meg)
.model diode D(IS=1n N=1.2 RS=0.05)
.options method=gear
.tran {step} {end} {start} {step} UIC
.meas tran peak_current MAX I(L1) FROM={start} TO={end}
.meas tran valley MIN I(L1) FROM={start} TO={end}
.meas tran v_sense AVG V(fbn) FROM={start} TO={end}
.meas tran ripple PP V(out) FROM={start} TO={end}
.end
"""


@pytest.mark.parametrize(
    ("vin", "vout", "current", "fsw", "esr", "rled"),
    [
        (12, 60, 0.1, 100e3, 0.01, 40),
        (24, 100, 0.2, 250e3, 0.05, 30),
        (80, 240, 0.2, 500e3, 0.5, 80),
        (50, 80, 0.35, 200e3, 0.01, 20),
    ],
)
def test_the_simulated_boost_agrees(vin, vout, current, fsw, esr, rled, tmp_path):
    asked = {"vin": vin, "vout": vout, "current": current, "fsw": fsw, "esr": esr, "rled": rled}
    designed = asked | figures("ncs29001 " + " ".join(f"--{name}={value}" for name, value in asked.items()))
    period = 1 / designed["fsw"]
    knee = vout - designed["current"] * (rled + designed["r_sense"])
    netlist = NETLIST.format(**designed, knee=knee, step=period / 400, start=390 * period, end=400 * period)
    (tmp_path / "boost.cir").write_text(netlist)

    command = ["ngspice", "-b", "-n", "boost.cir"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60, check=True).stdout
    found = {name: float(value) for name, value in re.findall(r"^(\w+) *= +(\S+) +(?:at|from)=", output, re.MULTILINE)}
    found["current"] = found["v_sense"] / designed["r_sense"]
    found["ripple_eq_11"] = found["ripple"]
    print(f"\n{vin} V to {vout} V:")
    for name in ("peak_current", "current", "ripple", "ripple_eq_11"):
        print(f"  {name}: {designed[name]:.4g}, ngspice {found[name]:.4g}, {found[name] / designed[name] - 1:+.1%}")

    assert found["valley"] == approx(0, abs=0.01 * found["peak_current"])  # discontinuous
    assert found["peak_current"] == approx(designed["peak_current"], rel=0.02)
    assert found["current"] == approx(designed["current"], rel=0.04)
    assert found["ripple"] == approx(designed["ripple"], rel=0.04)
