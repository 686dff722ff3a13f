import pytest

from studies import Group


@pytest.fixture
def solve(tunescan, tmp_path):
    """solve(config text, overrides...): the highest order's Group. Its archive is study.h5."""

    def run(text, *overrides, status=0):
        (tmp_path / "study.toml").write_text(text)
        tunescan("run", "study.toml", "--force", *(f"--set={each}" for each in overrides), status=status)
        return Group(tmp_path / "study.h5")

    return run


@pytest.fixture
def study(archive_of):
    """study("governor", overrides..., order=None): the Group of a config in configs/."""
    return lambda name, *overrides, order=None: Group(archive_of(name, *overrides), order)
