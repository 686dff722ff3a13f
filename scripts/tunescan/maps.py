"""The normal form of maps that another code has computed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _config, _native
from ._arrays import real_array, thread_count, whole_number
from ._progress import Progress, Reporter
from .result import Result, with_warnings


def normal_form(
    coefficients: ArrayLike,
    exponents: ArrayLike,
    *,
    order: int | None = None,
    store: Sequence[str] | None = None,
    uncertainty: float | None = None,
    threads: int = 0,
    progress: Progress = None,
    **settings: Any,
) -> Result:
    """Takes one map as `coefficients[component, monomial]`, or a stack of them with more axes in front.

    `exponents[monomial, variable]` has the powers of the displacements from the fixed point, in q1, p1, q2,
    p2, ... and then of any knobs, k1, k2, ... The constant part is taken as the fixed point. Monomials may
    come in any order, and those left out are zero. `order` is by default the highest degree among them.

    `uncertainty` is the relative error of the coefficients, by default their last bit. `store` is a config's
    `output.store`, and `settings` are its `[normal_form]`, such as `keep=[[3]]` or `tolerance=1e-8`.
    """
    maps, powers = real_array(coefficients, "coefficients"), real_array(exponents, "exponents")
    if maps.ndim < 2 or powers.ndim != 2 or maps.shape[-1] != len(powers):
        raise ValueError(
            "expected coefficients[..., component, monomial] and exponents[monomial, variable], "
            f"not the shapes {maps.shape} and {powers.shape}"
        )
    if not np.all((powers == np.round(powers)) & (np.abs(powers) < 2.0**31)):
        raise ValueError("the exponents must be small whole numbers")
    if uncertainty is None:
        uncertainty = float(max(np.finfo(maps.dtype if maps.dtype.kind == "f" else float).eps, 2.0**-52)) / 2
    given = {f"normal_form.{key}": value for key, value in settings.items()} | {"output.store": store}
    shape = maps.shape[:-2]
    with Reporter(progress) as reporter, _config.plain_messages():
        results = _native.engine.normal_forms(
            np.ascontiguousarray(maps, float).reshape(math.prod(shape), *maps.shape[-2:]),
            np.ascontiguousarray(powers, np.intc),
            uncertainty,
            _config.assignments({key: value for key, value in given.items() if value is not None}),
            whole_number(order, "order"),
            thread_count(threads),
            reporter,
        )
    return with_warnings(Result(results, shape))
