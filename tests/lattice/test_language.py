"""Files as people write them give the ring that MAD-X makes of them."""

import numpy as np
import pytest
from rings import BOOSTER, madx

PARTS = """
Beam, Particle = PROTON, pc = 3;  // a comment
/* and one over
   two lines */ k = 0.30; early = k; late := k; k = 0.32;
REAL CONST lq = 5.0D-1;
family: quadrupole, l = lq;
QF: family, k1 := late;  qd: family, k1 = -early*(1 + 2^(-3)*sin(pi/6));
b: rbend, l = 1.5, angle = twopi/40;  d: drift, l = qf->l * 2;  m: marker;
"""
FILES = {
    "lines": "h: line = (qf, d, b, d); ring: line = (2*(h, qd, 2*d), m, -(2*d, qd, h)); ",
    "edits": "ring: line = (qf, d, b, qd, d); qf, k1 = 0.35; b->angle = 0.1; qd->k1 := -k;",
    "rbarc": "option, rbarc = false; ring: line = (qf, d, b, qd, d); b, angle = 0.4;",
    "conditions": "if (k > 0.31) { qd, k1 = -0.36; } else { qd, k1 = 0; } ring: line = (qf, d, b, qd, d);",
    "sequences": """
        inner: sequence, l = 5, refer = exit; b, at = 2; q2: qd, at = 4, k1 = -0.33; endsequence;
        ring: sequence, l = 14;
          qf, at = 0.25; m1: m, at = 1; inner, at = 3, from = m1; q3: qf, at = 8; qd, at = 3.5, from = q3;
        endsequence;""",
}


@pytest.mark.parametrize("name", FILES)
def test_the_ring_is_that_of_mad_x(ring, tmp_path, name):
    (tmp_path / "Parts.madx").write_text(PARTS)
    text = f'call, file = "Parts.madx";\n{FILES[name]}\nuse, sequence = ring; twiss;'
    found = ring(text, order=1, rest="[output]\nobserve = ['q.*']")
    with madx(text, tmp_path) as peer:
        table = peer.table.twiss
        rows = np.array(table.keyword) == "quadrupole"
        assert found["observed_s"] == pytest.approx(table.s[rows], abs=1e-12)
        assert found["observed_beta"] == pytest.approx(np.array([table.betx, table.bety]).T[rows], rel=1e-9)
        assert found["total_tune"] == pytest.approx([table.mux[-1], table.muy[-1]], rel=1e-9)


def test_what_save_writes(ring, tmp_path):
    with madx(BOOSTER, tmp_path) as peer:
        peer.input("set, format = '.17g'; save, sequence = booster, file = 'saved.seq', beam;")
    saved = ring((tmp_path / "saved.seq").read_text(), scan="ksf = 0.7")
    assert saved["tune"] == pytest.approx(ring(BOOSTER, scan="ksf = 0.7")["tune"], rel=1e-9)


def test_system_commands_are_never_run(ring, tmp_path):
    ring(BOOSTER + 'system, "touch ran";', order=1)
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("magnet", "tunes"),
    [
        ("sbend, l = twopi, angle = twopi, k1 = -0.19", [0.9, 0.19**0.5]),
        ("sbend, l = 3*twopi, angle = 3*twopi, k1 = -0.19", [2.7, 3 * 0.19**0.5]),
    ],
)
def test_whole_oscillations_within_one_magnet_are_counted(ring, magnet, tunes):
    assert ring(f"beam; m: {magnet}; ring: line = (m);", order=1)["total_tune"] == pytest.approx(tunes)
