"""The normal Hamiltonian, from the complex coordinates that it is stored in to real ones."""

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.polynomial import polynomial

from .series import Floats, Integers, Series


def _in_q_and_p(plus: int, minus: int, real: bool) -> list[tuple[tuple[int, int], complex]]:
    """The powers and coefficients of z+^plus z-^minus."""
    if real:
        return [((plus, minus), 1)]
    by_p = polynomial.polymul(polynomial.polypow([1, 1j], plus), polynomial.polypow([1, -1j], minus))
    degree = plus + minus
    return [((degree - k, k), complex(value) / 2 ** (degree / 2)) for k, value in enumerate(by_p) if value]


def in_real_coordinates(
    exponents: Integers, parts: Floats, real: Sequence[bool], knobs: tuple[str, ...]
) -> Series:
    """One polynomial in each plane's q_NF and p_NF. `real` tells which planes are saddles."""
    terms: defaultdict[tuple[int, ...], float] = defaultdict(float)
    for powers, value in zip(exponents.tolist(), (parts @ np.array([1, 1j])).tolist(), strict=True):
        if value == 0:
            continue
        planes = [_in_q_and_p(powers[2 * j], powers[2 * j + 1], kind) for j, kind in enumerate(real)]
        for factors in itertools.product(*planes):
            monomial = (*itertools.chain(*(pair for pair, _ in factors)), *powers[2 * len(real) :])
            terms[monomial] += (value * math.prod(weight for _, weight in factors)).real
    names = tuple(f"{letter}{j + 1}_nf" for j in range(len(real)) for letter in "qp")
    monomials = np.array(list(terms), dtype=np.int64).reshape(-1, exponents.shape[1])
    return Series(names, knobs, monomials, np.array([list(terms.values())]))
