"""A ring's equal cells round alike, and its cases share maps, so one twin may be near the truth by chance."""

import numpy as np
import pytest
from rings import STORAGE_RING

FODO_RING = """
beam, particle = proton, energy = 20;
kqf = 0.081; ksf = 0.05;
qf: quadrupole, l = 1, k1 := kqf;
qd: quadrupole, l = 1, k1 = -0.079;
sf: sextupole, l = 0.3, k2 := ksf;
sd: sextupole, l = 0.3, k2 = -0.11;
b: sbend, l = 12, angle = pi/50;
d: drift, l = 0.7;
cell: line = (qf, d, sf, d, b, d, qd, d, sd, d, b, d);
ring: line = (50*cell);
use, sequence = ring;
"""
SCANS = {
    "12 cells, sextupoles": (STORAGE_RING, "ksf = { from = 0.2, to = 2.5, count = 128 }"),
    "12 cells, quadrupoles": (STORAGE_RING, "kqf = { from = 1.3, to = 1.42, count = 128 }"),
    "50 cells, sextupoles": (FODO_RING, "ksf = { from = 0.01, to = 0.1, count = 128 }"),
    "50 cells, quadrupoles": (FODO_RING, "kqf = { from = 0.078, to = 0.084, count = 128 }"),
}
INTEGRATORS = {
    "error control": "",
    "few slices": "integrator = { order = 4, slices = 2 }",
    "many slices": "integrator = { order = 4, slices = 20 }",
}


@pytest.mark.parametrize("integrator", INTEGRATORS)
@pytest.mark.parametrize("name", SCANS)
def test_estimates_cover_the_true_errors(ring, name, integrator):
    lattice, scan = SCANS[name]
    found, truth = (
        ring(
            lattice,
            system=INTEGRATORS[integrator],
            scan=scan,
            rest=f"[normal_form]\nprecision = '{precision}'\n[output]\nstore = ['tune']",
        )
        for precision in ("double", "double-double")
    )
    shares = np.abs(found["tune"] - truth["tune"] - truth["tune_low"]) / found["tune_error"]
    assert shares.size > 1000
    assert np.mean(shares <= 10) >= 0.999
    assert np.median(shares) >= 0.01
