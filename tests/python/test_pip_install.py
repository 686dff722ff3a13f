import os
import subprocess
import sys

import pytest


@pytest.mark.parametrize("scheme", ["", "git+file://"], ids=["checkout", "git URL"])
def test_the_installed_package_draws(scheme, source, governors, tmp_path):
    if scheme and not (source / ".git").exists():
        pytest.skip("the source is not a git checkout")
    site = tmp_path / "site"
    pip = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-index",
        "--no-deps",
        "--no-build-isolation",
    ]
    subprocess.run([*pip, "--target", site, f"{scheme}{source}"], check=True)
    environment = os.environ | {"PYTHONPATH": str(site)}
    subprocess.run(
        [site / "bin/tunescan-plot", governors, "growth"], cwd=tmp_path, env=environment, check=True
    )
    assert (tmp_path / "paper_growth.png").exists()
    assert (site / "tunescan/py.typed").exists()
