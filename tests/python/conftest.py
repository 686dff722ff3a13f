import pytest


@pytest.fixture(scope="session")
def governors(archive_of):
    """Two axes and two orders. The governor has no such equilibrium at k = 0.5."""
    return archive_of("paper", "scan.k=[3, 0.5, 2, 1.5]", "scan.time=[1, 'pi/2', 2]", "scan.order=[5, 21]")


@pytest.fixture(scope="session")
def henons(archive_of, source):
    """The tune 0.2 is resonant."""
    return archive_of(source / "bench/studies/henon.toml", "scan.Q=[0.2, 0.205, 0.21]", "scan.order=11")


@pytest.fixture(scope="session")
def two_planes(archive_of, source):
    return archive_of(source / "bench/studies/henon_4d.toml", "scan.order=7")


@pytest.fixture(scope="session")
def with_knob(archive_of):
    return archive_of("paper", "system.knobs=['k']", "scan.order=9")
