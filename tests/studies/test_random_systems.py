"""The error promise on random systems in disguise. `pytest -s` prints the figures.

TUNESCAN_SAMPLE multiplies the number of studies.
"""

import os
import zlib
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from random_systems import DISGUISES, KINDS, RandomSystem

SAMPLE = int(os.environ.get("TUNESCAN_SAMPLE", "1"))
TOLERANCE = Fraction(1, 10**10)
LEAST_SHARE = Fraction(1, 50)  # of its natural size, at which a zero is judged
SIZES = [(1, 11), (2, 5), (1, 7), (2, 7)]  # planes and order


def studies(disguise):
    kinds = KINDS[:3] if disguise == "time" else KINDS
    for index in range(SAMPLE * len(KINDS)):
        seed = zlib.crc32(f"{disguise} {index}".encode())
        kind = kinds[index % len(kinds)]
        planes, order = SIZES[seed % len(SIZES)]
        # These integrate, which takes a hundred times as long.
        if kind in ("periodic", "section"):
            yield RandomSystem(seed, kind, disguise, 1, 7 if disguise != "knob" else 5, 2)
        else:
            yield RandomSystem(seed, kind, disguise, planes, order - 2 * (disguise == "knob"), 4)


def judge(system, group, tally, faults):
    exponents = group["tune_exponents"].tolist()
    for index, case in enumerate(system.cases()):
        ok = group.statuses[index] == "ok"
        tally.update(cases=1, ok=ok, redone=int(group["double_double"][index]))
        if system.is_well_conditioned(case):
            tally.update(well=1, well_ok=ok)
            tally.update({f"{system.kind} {group.statuses[index]}": not ok})
        for (plane, term), value in np.ndenumerate(group["tune"][index]):
            if not np.isfinite(value):
                assert not ok
                continue
            true, natural = system.truth(case, plane, exponents[term])
            error = abs(Fraction(value) - true)
            covered = error <= 10 * Fraction(group["tune_error"][index, plane, term])
            tally.update(coefficients=1, covered=covered)
            tally.update({f"{system.kind} uncovered": not covered})
            if ok and error > 10 * TOLERANCE * (abs(true) or LEAST_SHARE * natural):
                faults.append(
                    f"{system.kind}, case {index}, {plane}, {exponents[term]}: {value} for {float(true)}"
                )


def test_noise_that_changes_the_units_leaves_no_false_zero(solve):
    system = RandomSystem(zlib.crc32(b"cancelling terms 9"), "map", "cancelling terms", 1, 7, 4)
    tally, faults = Counter(), []
    judge(system, solve(system.text()), tally, faults)
    assert not faults


@pytest.mark.parametrize("disguise", DISGUISES)
def test_no_wrong_digit_is_marked_ok(solve, disguise):
    tally, faults = Counter(), []
    for system in studies(disguise):
        judge(system, solve(system.text(), status=(0, 1)), tally, faults)
    print(f"\n{disguise}: {dict(+tally)}")
    assert not faults
    assert tally["covered"] >= 0.999 * tally["coefficients"]
    assert tally["well_ok"] >= 0.95 * tally["well"]
