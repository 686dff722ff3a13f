"""Polynomials in several variables, evaluated on arrays."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

# Points are taken in blocks, so that a million of them do not need a million values of every monomial.
_BLOCK_VALUES = 1 << 20


@dataclass(frozen=True, eq=False)
class Series:
    """One polynomial for each component of a map, or for each plane of a tune.

    `coefficients[i, j]` multiplies the product of `variables` to the powers `exponents[j]` in polynomial i.
    A tune's variables are the radii r = sqrt(2J), so their exponents are even. NaN is a coefficient that the
    case could not give.
    """

    variables: tuple[str, ...]
    knobs: tuple[str, ...]
    exponents: Integers = field(repr=False)
    coefficients: Floats = field(repr=False)
    errors: Floats | None = field(default=None, repr=False)
    signed: tuple[int, ...] = ()  # the radii of saddles, where a negative r stands for a negative r^2

    @property
    def degrees(self) -> Integers:
        """The total degree of each term."""
        return np.asarray(self.exponents.sum(axis=1))

    def coefficient(self, /, **powers: int) -> Floats:
        """Of one term in each polynomial, such as `coefficient(r1=2, k=1)`. Powers left out are 0."""
        names = (*self.variables, *self.knobs)
        for name in powers.keys() - set(names):
            raise TypeError(f"'{name}' is not a variable of this series; it has: {', '.join(names)}")
        found = np.flatnonzero((self.exponents == [powers.get(name, 0) for name in names]).all(axis=1))
        if found.size == 0:
            term = " ".join(f"{name}^{power}" for name, power in powers.items())
            raise ValueError(f"there is no term {term} in this series of degree {self.degrees.max()}")
        return self.coefficients[:, found[0]]

    def truncated(self, degree: int) -> Series:
        """The terms up to and including a total degree."""
        keep = self.degrees <= degree
        return replace(
            self,
            exponents=self.exponents[keep],
            coefficients=self.coefficients[:, keep],
            errors=None if self.errors is None else self.errors[:, keep],
        )

    def known(self) -> Series:
        """The degrees below the first unknown coefficient, such as those below a resonance."""
        unknown = self.degrees[np.isnan(self.coefficients).any(axis=0)]
        return self.truncated(max(int(unknown.min()) - 1, 0)) if unknown.size else self

    def __call__(self, /, *coordinates: ArrayLike, **knobs: ArrayLike) -> Floats:
        """Takes one array for each variable, and knobs by name as offsets from their scanned values.

        The arrays broadcast, and the result has one more axis in front, for the component or plane. It is
        NaN wherever an unknown coefficient would count.
        """
        if len(coordinates) != len(self.variables):
            raise TypeError(
                f"expected one array each for {', '.join(self.variables)}; got {len(coordinates)}"
            )
        for name in knobs.keys() - set(self.knobs):
            raise TypeError(f"'{name}' is not a knob; the knobs are: {', '.join(self.knobs) or 'none'}")
        values = [*coordinates, *(knobs.get(name, 0.0) for name in self.knobs)]
        arrays = np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values))
        points = np.stack([array.ravel() for array in arrays])
        result = np.empty((len(self.coefficients), points.shape[1]))
        block = max(_BLOCK_VALUES // max(len(self.exponents), 1), 1)
        for start in range(0, points.shape[1], block):
            result[:, start : start + block] = self._evaluate(points[:, start : start + block])
        return result.reshape(len(result), *arrays[0].shape)

    def _evaluate(self, points: Floats) -> Floats:
        monomials = np.ones((len(self.exponents), points.shape[1]))
        vanishes = np.zeros(monomials.shape, dtype=bool)  # exactly, which an underflow does not show
        for variable, (values, powers) in enumerate(zip(points, self.exponents.T, strict=True)):
            monomials *= (values ** np.arange(powers.max(initial=0) + 1)[:, None])[powers]
            if variable in self.signed:
                monomials *= np.sign(values) ** (powers[:, None] // 2)
            vanishes |= (powers > 0)[:, None] & (values == 0)
        unknown = np.isnan(self.coefficients)
        result: Floats = np.where(unknown, 0, self.coefficients) @ monomials
        if unknown.any():
            result[unknown @ ~vanishes] = np.nan
        return result
