"""tunescan.run, configs as dicts, progress and Ctrl-C."""

import contextlib
import fcntl
import functools
import itertools
import os
import pty
import signal
import struct
import subprocess
import sys
import termios
import threading
from fractions import Fraction

import numpy as np
import pytest

from tunescan import AccuracyWarning, Archive, Study, StudyWarning, run

pytestmark = pytest.mark.usefixtures("with_engine")

SYSTEM = {"variables": ("q", "p"), "hamiltonian": "p^2/2 + w^2*q^2/2 + ε*q^4"}
# Hours of work for each of its first cases, so it is never done before it is stopped.
ENDLESS = {
    "system": SYSTEM | {"hamiltonian": "p^2/2 + (w + cos(t)/10)*q^2/2 + q^4", "period": "2e4*pi"},
    "scan": {"w": [1.1, 1.2, 1.3, 1.4], "order": 61},
}


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def small(**scan):
    return {"system": SYSTEM, "scan": {"w": [1, 2], "ε": 0.1, "order": 3} | scan}


def test_a_path_gives_the_archive_of_the_command(source, archive_of):
    overrides = {"scan.k": np.array([1.5, 2, 3, 4.1]), "scan.time": "pi/2"}
    expected = archive_of("paper", "scan.k=[1.5, 2, 3, 4.1]", "scan.time=pi/2")
    with run(source / "configs/paper.toml", overrides=overrides) as archive, Archive(expected) as command:
        assert archive.path.name == "paper.h5"
        for name in command.datasets:
            np.testing.assert_array_equal(archive.read(name), command.read(name))


def test_a_dict_keeps_the_order_of_its_axes_and_takes_pythons_values(tunescan):
    scan = {
        "w": {"from": np.float32(0.5), "to": 2, "count": np.int64(4)},
        "ε": [Fraction(1, 4), "1/3", 1e-7],
        "time": np.linspace(0.1, 1, 30),
        "order": range(3, 6, 2),
    }
    with run({"system": SYSTEM, "scan": scan, "output": {"compress": np.True_, "file": None}}) as archive:
        assert (archive.path.name, list(archive.axes), archive.orders) == (
            "study.h5",
            ["w", "ε", "time"],
            (3, 5),
        )
        np.testing.assert_array_equal(archive.axes["time"], scan["time"])
        # The quartic oscillator's first shift.
        shift = archive.case(w=2, ε=0.25, time=1).tune.coefficient(r1=2)
        assert shift == pytest.approx(3 * 0.25 / (2 * 2**2) / (2 * np.pi))
    tunescan("show", "study.h5", "--where", "w=2,ε=0.25,time=1")


def test_text_in_a_dict_stays_text():
    name = 'a "b"\\n\n[x] # 𝜋\x7f.h5'
    with run(small() | {"output": {"file": name}}) as archive:
        assert archive.path.name == name


def test_an_archive_is_replaced_only_on_request():
    first = run(small(), "a.h5")
    with pytest.raises(ValueError, match="a.h5: the file exists"):
        run(small(), "a.h5")
    with pytest.raises(ValueError, match="a different study"):
        run(small(w=3), "a.h5", resume=True)
    with pytest.raises(ValueError, match="exclude each other"):
        run(small(), "a.h5", force=True, resume=True)
    # A notebook runs its cell again, with the first archive still open.
    with first, run(small(w=3), "a.h5", force=True) as second:
        assert second.read("tune", w=3, term=0).item() == pytest.approx(3 / (2 * np.pi))
        assert first.read("tune", w=2, term=0).item() == pytest.approx(2 / (2 * np.pi))


@pytest.mark.parametrize("call", [run, Study])
@pytest.mark.parametrize(
    ("text", "overrides"),
    [
        (None, []),
        ("[system]\nvariables = ['q', 'p']\nhamiltonain = 'p'\n[scan]\norder = 3\n", []),
        ("[system]\nvariables = ['q', 'p']\nhamiltonian = 'p^2 + sinn(q)'\n[scan]\norder = 3\n", []),
        (
            "[system]\nvariables = ['q', 'p']\nhamiltonian = 'p^2 + q^2'\n[scan]\norder = 3\n",
            ["scan.odrer=5"],
        ),
    ],
)
def test_a_bad_config_has_the_message_of_the_command(call, text, overrides, tunescan, tmp_path):
    if text:
        (tmp_path / "bad.toml").write_text(text)
    printed = tunescan("run", "bad.toml", *(f"--set={each}" for each in overrides), status=2).stderr
    with pytest.raises(ValueError) as raised:
        call("bad.toml", overrides=overrides)
    assert printed.partition(" error: ")[2] == f"{raised.value}\n"
    assert list(tmp_path.glob("*.h5*")) == []


@pytest.mark.parametrize(
    ("config", "error", "message"),
    [
        (
            small() | {"output": {"stor": []}},
            ValueError,
            "^unknown key 'stor' in output; did you mean 'store'",
        ),
        (small(w=np.nan), ValueError, "^scan.w must be finite"),
        (small(w=1j), TypeError, "^scan.w needs a number, a string, a list or a dict, not complex"),
        ({"order": 3}, ValueError, r"belongs under \[scan\]"),
        ({"scan": {1: 2}}, TypeError, "keys of scan must be strings"),
        ([1], TypeError, "a path or a dict"),
        (os.fsdecode(b"caf\xe9.toml"), ValueError, r"^caf\\xe9.toml: "),
    ],
)
def test_a_bad_dict_or_path_is_explained(config, error, message):
    with pytest.raises(error, match=message):
        run(config)


def test_failures_are_raised_or_warned_of():
    with pytest.raises(ValueError, match="threads must be"):
        run(small(), threads=-1)
    with pytest.raises((ValueError, RuntimeError), match="no/such"):
        run(small(), "no/such/folder.h5")
    with pytest.warns(StudyWarning, match="no case has tunes: 1 degenerate"):
        run(small(w=0)).close()


def test_the_notes_of_the_summary_are_warnings(source):
    guess = {"system.fixed_point": [0.5, 0], "scan.k": [1.1, 1.5, 2, 3], "scan.order": 3}
    with pytest.warns(StudyWarning, match="the fixed point jumps from .* at k = "):
        run(source / "configs/paper.toml", overrides=guess).close()
    with pytest.warns(StudyWarning, match="is not 2J in"):
        run(source / "configs/damped.toml", overrides={"scan.order": 3}).close()
    with pytest.warns(AccuracyWarning, match="2 of the cases missed"):
        run(small() | {"normal_form": {"tolerance": 1e-40}}).close()


def test_a_stopped_run_keeps_its_cases_and_resumes():
    config = small(w={"from": 1, "to": 2, "count": 3000}, order=15)
    counts = []

    def stop_early(done, total):
        if done > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(config, threads=1, progress=stop_early)
    with Archive("study.h5") as archive:
        kept = np.count_nonzero(archive.read("status"))
    with run(config, resume=True, progress=lambda *count: counts.append(count)) as archive:
        assert archive.read("status").all()
    assert 0 < kept <= counts[0][0]
    assert counts[-1] == (3000, 3000)


@pytest.mark.parametrize("call", [run, lambda config, **options: Study(config, **options).solve(w=1.1)])
def test_other_threads_run_meanwhile(call, request):
    """With this switch interval, a thread gets its turn only where another releases the GIL."""
    request.addfinalizer(functools.partial(sys.setswitchinterval, sys.getswitchinterval()))
    sys.setswitchinterval(1000)
    computing, seen, reports = threading.Event(), threading.Event(), itertools.count()

    def report(*_):
        computing.set()
        assert next(reports) < 1000
        if seen.is_set():
            raise InterruptedError

    threading.Thread(target=lambda: computing.wait(60) and seen.set()).start()
    with pytest.raises(InterruptedError):
        call(ENDLESS, progress=report)


def test_a_study_goes_on_after_it_was_stopped():
    def stop_once(*_):
        if not stops:
            stops.append(True)
            raise KeyboardInterrupt

    stops = []
    study = Study(small(order=41) | {"output": {"store": "tune"}}, progress=stop_once)
    with pytest.raises(KeyboardInterrupt):
        study.solve(w=np.linspace(1, 2, 200_000))
    assert study.solve(w=[1, 2, 3, 4])["tune"][:, 0, 0] == pytest.approx(np.arange(1, 5) / (2 * np.pi))


@pytest.mark.parametrize("call", ["tunescan.run(config)", "tunescan.Study(config).solve(w=[1.1, 1.2])"])
def test_a_terminal_shows_a_bar_and_ctrl_c_stops_a_case_under_way(call, packages, tmp_path):
    script = f"""
import signal, tunescan
signal.signal(signal.SIGINT, signal.default_int_handler)  # which a background job does not inherit
config = {ENDLESS!r}
try:
    {call}
except KeyboardInterrupt:
    print("stopped")
"""
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    environment = os.environ | {"PYTHONPATH": str(packages)}
    command = [sys.executable, "-c", script]
    with contextlib.ExitStack() as cleanup:
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment)
        cleanup.enter_context(process)
        cleanup.callback(process.kill)
        cleanup.callback(os.close, screen)
        os.close(terminal)
        shown = b""
        while b"cases/s" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[0] == b"stopped\n"
    assert process.returncode == 0
    assert [path.name for path in tmp_path.iterdir()] == (["study.h5"] if "run" in call else [])


def test_python_may_exit_while_a_daemon_thread_computes(packages):
    script = f"""
import threading, tunescan
begun = threading.Event()
study = tunescan.Study({ENDLESS!r}, progress=lambda *_: begun.set())
threading.Thread(target=lambda: study.solve(w=1.1), daemon=True).start()
begun.wait()
"""
    environment = os.environ | {"PYTHONPATH": str(packages)}
    subprocess.run([sys.executable, "-c", script], env=environment, check=True, timeout=60)


def test_a_log_gets_a_bar_only_on_request(capsys):
    run(small(), "a.h5").close()
    assert capsys.readouterr() == ("", "")
    run(small(), "b.h5", progress=True).close()
    assert "2/2" in capsys.readouterr().err
