"""Functions at the point where their usual formulas are 0/0."""

import json

import numpy as np
import pytest

QUADRUPOLE = """[system]
variables = ["x", "p"]
map = ["cos(0.2*pi)*u + sin(0.2*pi)*v", "-sin(0.2*pi)*u + cos(0.2*pi)*v"]
[scan]
k = [-0.1, 0, 0.1]
order = 1
[system.define]
"""

# Each function, and the same in the older ones, for a positive u.
FORMULAS = {
    "sinc(u)": "sin(u)/u",
    "exprel(u)": "(exp(u) - 1)/u",
    "expm1(u)": "exp(u) - 1",
    "log1p(u)": "log(1 + u)",
    "cos_sqrt(u) + cos_sqrt(-u)/3": "cos(sqrt(u)) + cosh(sqrt(u))/3",
    "sinc_sqrt(u) + sinc_sqrt(-u)/3": "(sin(sqrt(u)) + sinh(sqrt(u))/3)/sqrt(u)",
    "erf(u/9)": "2/sqrt(pi)*("
    + " + ".join(
        f"(u/9)^{2 * n + 1}/({(-1) ** n * (2 * n + 1) * np.prod(range(1, n + 1))})" for n in range(12)
    )
    + ")",
}


def test_the_beam_beam_kick(study, source, solve, tunescan):
    assert study("beam_beam")["tune"][1, 0, 0] == pytest.approx(0.320134558761, abs=1e-12)
    text = (source / "configs" / "beam_beam.toml").read_text()
    naive = text.replace("4*pi*xi*x*exprel(-x^2/2)", "8*pi*xi*(1 - exp(-x^2/2))/x")
    assert solve(naive, status=1).statuses == ["not_finite"] * 3
    assert "write exprel(u)" in tunescan("show", "study.h5", "--where", "xi=0.01").stdout


def test_a_thick_quadrupole_through_zero(solve, tunescan):
    found = solve(
        QUADRUPOLE + 'u = "cos_sqrt(k)*x + sinc_sqrt(k)*p"\nv = "-k*sinc_sqrt(k)*x + cos_sqrt(k)*p"'
    )
    np.testing.assert_allclose(found["tune"][:, 0, 0], [0.151355798, 0.163872866, 0.175537040], atol=1e-9)
    solve(
        QUADRUPOLE
        + 'u = "cos(sqrt(k))*x + sin(sqrt(k))/sqrt(k)*p"\nv = "-sqrt(k)*sin(sqrt(k))*x + cos(sqrt(k))*p"'
    )
    summary = tunescan("run", "study.toml", "--force").stdout
    assert "write cos_sqrt(u)" in summary and "write sinc_sqrt(u)" in summary


@pytest.mark.parametrize("variant", ["scan.time=1", "normal_form.route=map", "system.period=1"])
def test_a_sinc_potential_at_its_centre(solve, variant):
    found = solve(
        '[system]\nvariables = ["q", "p"]\nhamiltonian = "p^2/2 - sinc(q)"\n[scan]\norder = 5', variant
    )
    np.testing.assert_allclose(
        found["tune"][0, 0, :2], [0.0918881492369653, -0.00596831036594608], rtol=1e-13
    )


@pytest.mark.parametrize("kind", ['knobs = ["k"]', "period = 1.5"])
def test_every_evaluator_agrees_with_the_usual_formulas(solve, tunescan, kind):
    drive = "+ sin(2*pi*t/1.5)/2" if "period" in kind else ""

    def run(formulas):
        potential = " + ".join(f"({formula})/{n + 5}" for n, formula in enumerate(formulas))
        found = solve(f"""[system]
        variables = ["q", "p"]
        hamiltonian = "(p^2 + 2*q^2)/2 + {potential}"\n{kind}
        define = {{ u = "k + q/2 {drive}" }}\n[scan]\nk = 1.5\norder = 7""")
        return found, found["tune"]

    (_, old), (found, new) = run(FORMULAS.values()), run(FORMULAS)
    assert found.statuses == ["ok"]
    np.testing.assert_allclose(new, old, rtol=1e-9)
    orbit = json.loads(tunescan("track", "study.h5", "--radius=0.1", "--turns=300", "--json").stdout)[
        "orbits"
    ][0]
    assert orbit["tracked_tune"] == pytest.approx(orbit["series_tune"], abs=1e-10)


def test_their_names_stay_free(solve):
    found = solve("""[system]
    variables = ["erf", "log1p"]
    hamiltonian = "log1p^2/2 + sinc*exprel*erf^2/2 + erf(erf)^4"
    define = { sinc = "2*sinc(0)" }
    [scan]\nexprel = 2\nangles = 1\nsaddles = 1\norder = 1""")
    assert found["tune"][0, 0, 0] == pytest.approx(1 / np.pi, rel=1e-15)


def test_a_high_order_in_small_units(solve):
    text = '[system]\nvariables = ["q", "p"]\nhamiltonian = "(l*p)^2/2 - sinc(q/l)"'
    found = solve(f"{text}\n[scan]\nl = [1, 1e-20]\norder = 21")
    assert found.statuses == ["ok", "ok"]
    np.testing.assert_allclose(found["tune"][1], found["tune"][0], rtol=1e-11)
