"""The file under an archive."""

from __future__ import annotations

import io
import math
import os
from collections.abc import Sequence
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

# One call from HDF5 to a Reader costs about as much as reading this many bytes more.
CALL_BYTES = 1 << 15
PIECE_BYTES = 1 << 16  # read at once, which bounds the memory beside the result


class Reader(io.FileIO):
    """What HDF5 reads an archive through.

    Given a path, HDF5 shares one handle among all that have the file open in this process, and refuses any
    whose locking differs. Given this, it shares nothing and locks nothing, which also suits a run that is
    still writing, and cluster file systems without locks.
    """

    # Kept here, since the descriptor's own is shared with forked processes.
    _position = 0

    def seek(self, offset: int, whence: int = os.SEEK_SET, /) -> int:
        if whence == os.SEEK_END:
            offset += os.fstat(self.fileno()).st_size
        self._position = offset + (self._position if whence == os.SEEK_CUR else 0)
        return self._position

    def tell(self) -> int:
        return self._position

    def readinto(self, buffer: Any, /) -> int:
        # h5py counts on a full buffer, but one system call gives at most 2 GB.
        view = memoryview(buffer).cast("B")
        done = 0
        while done < len(view) and (count := self._read_at(self._position + done, view[done:])):
            done += count
        view[done:] = bytes(len(view) - done)
        self._position += done
        return done

    def _read_at(self, offset: int, view: memoryview) -> int:
        if hasattr(os, "preadv"):
            return os.preadv(self.fileno(), [view], offset)
        super().seek(offset)  # Windows, which does not fork
        return super().readinto(view) or 0


def read_slice(dataset: h5py.Dataset, index: Sequence[int | slice]) -> NDArray[Any]:
    """`dataset[index]`, where each slice is a whole axis.

    HDF5 would call the Reader for each run of numbers, however short, so this reads small gaps too.
    """
    shape, size = dataset.shape, dataset.dtype.itemsize
    split = next(axis for axis in range(len(shape) + 1) if size * math.prod(shape[axis:]) <= CALL_BYTES)
    outer, inner = list(index[:split]), index[split:]
    free = [axis for axis, each in enumerate(outer) if isinstance(each, slice)]
    if all(isinstance(each, slice) for each in inner):
        return np.asarray(dataset[tuple(index)])
    if not free:
        return np.array(dataset[tuple(outer)][tuple(inner)])
    values = np.empty(
        [n for n, each in zip(shape, index, strict=True) if isinstance(each, slice)], dataset.dtype
    )
    step = PIECE_BYTES // max(size * math.prod(shape[split:]), 1)
    for place in np.ndindex(*(shape[axis] for axis in free[:-1])):
        for start in range(0, shape[free[-1]], step):
            piece: tuple[int | slice, ...] = (*place, slice(start, start + step))
            for axis, each in zip(free, piece, strict=True):
                outer[axis] = each
            values[piece] = dataset[tuple(outer)][(slice(None), *inner)]
    return values
