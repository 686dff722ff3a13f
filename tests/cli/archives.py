"""Looks into archives with h5py, so that no test takes the program's word for what they hold."""

import time

import h5py
import numpy as np


def contents(path):
    """Every dataset of every order. Statuses are read first, as a run may be writing."""
    with h5py.File(path, locking=False) as file:
        names = [f"{group}/{name}" for group in file if group.startswith("order_") for name in file[group]]
        names.sort(key=lambda name: not name.endswith("/status"))
        return {name: np.asarray(file[name][()]) for name in names}


def bits(values):
    return values.tolist() if values.dtype == object else (values.shape, values.tobytes())


def assert_same_data(path, reference):
    found, expected = contents(path), contents(reference)
    assert found.keys() == expected.keys()
    assert [name for name in found if bits(found[name]) != bits(expected[name])] == []


def assert_done_cases_whole(path, reference):
    """Each case with a status has the data of the unbroken run. Returns which cases those are."""
    found, expected = contents(path), contents(reference)
    masks = {name.split("/")[0]: found[name] != 0 for name in found if name.endswith("/status")}
    for name, values in found.items():
        mask = masks[name.split("/")[0]]
        if values.shape[: mask.ndim] == mask.shape:
            same = bits(values[mask]) == bits(expected[name][mask])
            assert same, name
    return np.array(list(masks.values()))


def done_count(path):
    if not path.exists():
        return 0
    with h5py.File(path, locking=False) as file:
        return sum(np.count_nonzero(file[f"order_{order}/status"]) for order in file.attrs["orders"])


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def wait_for_cases(process, path, more_than=0):
    wait_until(lambda: process.poll() is not None or done_count(path) > more_than)
    assert process.poll() is None, process.communicate()


def summary(text):
    """The lines of a summary, by their first word."""
    return {line.split()[0]: " ".join(line.split()[1:]) for line in text.splitlines() if line.strip()}
