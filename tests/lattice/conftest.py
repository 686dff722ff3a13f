import pytest
from rings import Results, study_text


@pytest.fixture
def ring(tunescan, tmp_path):
    """ring(MAD-X text, the arguments of study_text): its Results. The archive is study.h5."""

    def run(lattice, *, options=(), **study):
        (tmp_path / "ring.madx").write_text(lattice)
        (tmp_path / "study.toml").write_text(study_text(**study))
        tunescan("run", "study.toml", "--force", *options)
        return Results(tmp_path / "study.h5")

    return run
