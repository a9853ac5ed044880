"""Values of the one-ζ functions in floating point, by their recurrences."""

from collections.abc import Iterator
from math import log
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stogs.errors import WrongType, quoted
from stogs.maths.angular import Angular
from stogs.maths.radial import Radial
from stogs.maths.recurrence import Recurrence, radial_recurrence

Array = NDArray[Any]


def as_floats(name: str, numbers: Any) -> Array:
    try:
        return np.asarray(numbers, dtype=float)
    except (TypeError, ValueError):
        raise WrongType(f"{name} must be a real number or an array of them, not {quoted(numbers)}") from None


def log_power(base: Array, power: float) -> Array:
    """ln(base^power), with 0⁰ = 1."""
    with np.errstate(divide="ignore"):
        return power * np.log(base) if power else np.zeros_like(base)


def _last(values: Iterator[Array]) -> Array:
    last = next(values)
    for last in values:  # noqa: B007
        pass
    return last


def radial_values(factor: Radial, r: Array, zeta: Array | float) -> Array:
    recurrence = radial_recurrence(factor.order, len(factor.coefficients))
    # Every function has underflowed long before this, and infinity would give NaN.
    x = np.minimum(zeta * r, 1e6)
    highest = factor.coefficients[-1]
    size = factor.constant.log_size() + log(abs(highest)) + recurrence.log_monic_ratio()
    units = (factor.zeta_halves / 2 - factor.power) * np.log(zeta)
    # Half of the envelope goes in before the polynomial and half after, so that neither underflows.
    half = np.exp((size + units + log_power(x, factor.power) - x) / 2)
    return np.asarray((half if highest > 0 else -half) * _last(recurrence.run(x, half)))


def polar_values(factor: Angular, m: int, recurrence: Recurrence, theta: Array) -> Array:
    size = factor.constant.log_size() + log(factor.coefficients[-1]) + recurrence.log_monic_ratio()
    first = (1 if factor.constant.numerator > 0 else -1) * np.exp(size) * np.sin(theta) ** abs(m)
    return _last(recurrence.run(np.cos(theta), first))


def azimuthal_values(m: int, is_complex: bool, phi: Array) -> Array:
    if is_complex:
        return np.asarray(np.exp(1j * m * phi))
    return np.asarray(np.sin(-m * phi) if m < 0 else np.cos(m * phi))
