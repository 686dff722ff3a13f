"""Each kind of element against PTC, by the map of a small ring whose closed orbit passes it off the axis."""

import numpy as np
import pytest
from rings import BUNCHED, madx, ptc_map, start_ptc

ORDER = 4
RING = """
beam, particle = proton, energy = 1.7;
qf: multipole, knl = {{0, 0.45}};  qd: multipole, knl = {{0, -0.4}};  d: drift, l = 1.5;
steer: kicker, hkick = {kick}, vkick = -0.7 * {kick};
rf: rfcavity, volt = 2, freq = 30, lag = 0;
tested: {element};
ring: line = (qf, d, steer, tested, qd, d, rf, d);
{extra}
use, sequence = ring;
"""
ELEMENTS = [
    "drift, l = 0.7",
    "monitor, l = 0.3",
    "rcollimator, l = 0.3",
    "marker",
    "quadrupole, l = 0.4, k1 = -0.15",
    "quadrupole, l = 0.4, k1 = -0.2, k1s = 0.1, tilt = 0.2, knl = {0.001, 0.01, 0.4}, ksl = {0.002, 0, 0, 3}",
    "sextupole, l = 0.3, k2 = 4, k2s = -1, tilt = 0.1",
    "octupole, l = 0.3, k3 = 40, k3s = 10",
    "multipole, knl = {0, 0.02, 0.5, -4, 60, 500}, ksl = {0, 0.01, 0.2, 1}, tilt = 0.3",
    "multipole, knl = {0.1, 0.02, 0.3}, ksl = {0.03}, lrad = 0.8, tilt = 0.05",
    "dipedge, h = 0.2, e1 = 0.15, fint = 0.4, hgap = 0.03, tilt = 0.1",
    "sbend, l = 1, angle = 0.3",
    "sbend, l = 1, angle = -0.3, k0 = -0.301, e1 = 0.1, e2 = -0.2, fint = 0.5, fintx = 0.3, hgap = 0.04",
    "sbend, l = 1, angle = 0.3, k1 = -0.05, k2 = 0.8, e1 = 0.1, e2 = 0.2, fint = 0.5, hgap = 0.03, tilt=0.1",
    "sbend, l = 1, angle = 0.2, k1s = 0.02, knl = {0.001, 0, 0, 2}, ksl = {0.001, 0, 0.1}, kill_ent_fringe",
    "sbend, l = 1, angle = 0.3, e1 = 0.1, h1 = 0.4, h2 = -0.3",
    "rbend, l = 1, angle = 0.3, k1 = 0.04, e1 = 0.02, fint = 0.4, hgap = 0.02",
    "rbend, l = 1, angle = 0.1, true_rbend, k1 = 0.04, e1 = 0.02, e2 = -0.01",
    "rbend, l = 1, angle = 0.3, true_rbend",
    "solenoid, l = 0.6, ks = 0.4",
    "solenoid, l = 0.6, ks = 0.4, knl = {0, 0.02, 0.3}",
    "solenoid, ksi = 0.2, lrad = 0.5",
    "kicker, l = 0.5, hkick = 0.002, vkick = 0.001, tilt = 0.3",
    "hkicker, kick = 0.001",
    "vkicker, l = 0.2, kick = 0.001",
    "srotation, angle = 0.1",
]
CAVITIES = [
    "rfcavity, volt = 3, freq = 60, lag = 0.02",
    "rfcavity, l = 0.8, volt = 3, harmon = 2, lag = 0.02",
    "rfcavity, l = 0.8, volt = 3, freq = 60, lag = 0.02, no_cavity_totalpath",
    "sbend, l = 1, angle = 0.3, k1 = -0.05, e1 = 0.1, e2 = 0.2, fint = 0.5, hgap = 0.03",
    "multipole, knl = {0.1}, ksl = {0.03}, lrad = 0.8",
    "solenoid, l = 0.6, ks = 0.4",
    "solenoid, ksi = 0.2, lrad = 0.5",
]


def difference_to_ptc(ring, folder, element, *, bunched=False, kick=1e-3, slicing=None, extra=""):
    """The largest difference in a degree over the largest coefficient of that degree."""
    text = RING.format(element=element, kick=kick, extra=extra)
    integrator = "integrator = {{ order = {}, slices = {} }}".format(*slicing) if slicing else ""
    layout = {"variables": BUNCHED, "knobs": []} if bunched else {}
    found = ring(text, order=ORDER, system=integrator, **layout).terms("map", "exponents")
    if not bunched:
        found = {(*key[:5], 0, key[5]): value for key, value in found.items()}
    with madx(text, folder) as peer:
        start_ptc(peer, *slicing or ())
        true = ptc_map(peer, ORDER, bunched)
    shares = []
    for degree in range(1, ORDER + 1):
        pairs = np.array(
            [(value, true.get(key, 0)) for key, value in found.items() if sum(key[1:]) == degree]
        )
        shares.append(np.abs(pairs[:, 0] - pairs[:, 1]).max() / np.abs(pairs[:, 1]).max())
    return np.max(shares)


@pytest.mark.parametrize("element", ELEMENTS)
def test_error_control_gives_the_limit_of_many_slices(ring, tmp_path, element):
    assert difference_to_ptc(ring, tmp_path, element) < 1e-10


@pytest.mark.parametrize("element", [each for each in ELEMENTS if "l = " in each.replace("nl = ", "")])
def test_fixed_slices_are_those_of_ptc(ring, tmp_path, element):
    assert difference_to_ptc(ring, tmp_path, element, slicing=(4, 2)) < 1e-10


@pytest.mark.parametrize("slicing", [(2, 3), (6, 1)])
def test_the_other_orders_of_slices(ring, tmp_path, slicing):
    assert difference_to_ptc(ring, tmp_path, "sbend, l = 1, angle = 0.3, k1 = -0.05", slicing=slicing) < 1e-10


@pytest.mark.parametrize("slicing", [None, (4, 2)])
@pytest.mark.parametrize("element", CAVITIES)
def test_with_cavities(ring, tmp_path, element, slicing):
    assert difference_to_ptc(ring, tmp_path, element, bunched=True, slicing=slicing) < 1e-10


@pytest.mark.parametrize("element", [ELEMENTS[9], ELEMENTS[13], ELEMENTS[18]])
def test_on_the_axis(ring, tmp_path, element):
    assert difference_to_ptc(ring, tmp_path, element, kick=0) < 1e-10


@pytest.mark.parametrize(
    "extra", ["option, rbarc = false;", "beam, bv = -1; qf, knl = {0, -0.45}; qd, knl = {0, 0.4};"]
)
def test_settings_that_change_every_element(ring, tmp_path, extra):
    assert difference_to_ptc(ring, tmp_path, ELEMENTS[16], extra=extra) < 1e-10
