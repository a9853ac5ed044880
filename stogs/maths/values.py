"""Values of the one-ζ functions in floating point.

Their power series cancel catastrophically. Orthogonal polynomials also obey

    b_(k+1) p_(k+1) = (x − a_k) p_k − b_k p_(k−1),

which is stable, and whose a and b follow from the three highest coefficients of the exact polynomials.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import log, sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from stogs.errors import WrongType, quoted
from stogs.maths.angular import angular
from stogs.maths.radial import radial

Array = NDArray[Any]


class Recurrence(NamedTuple):
    shifts: list[float]  # a_k
    scales: list[float]  # b_k, for k ≥ 1; the first is 0

    def log_monic_ratio(self) -> float:
        """ln of the last monic polynomial over the last p."""
        return sum(map(log, self.scales[1:]))

    def run(self, x: Array, first: Array) -> Iterator[Array]:
        """first · p_k(x) for k = 0, 1, …"""
        previous, current = np.zeros_like(first), first
        yield current
        for shift, (scale, next_scale) in zip(self.shifts, pairwise(self.scales), strict=True):
            previous, current = current, ((x - shift) * current - scale * previous) / next_scale
            yield current


def _recurrence(polynomials: Sequence[Sequence[int]]) -> Recurrence:
    """For all the polynomials but the last, which only serves to fix the last b."""
    heads = [[Fraction(c, p[-1]) for c in (0, 0, *p)[-3:-1]] for p in polynomials]
    shifts, scales = [], []
    for (third, second), (next_third, next_second) in pairwise(heads):
        shift = second - next_second
        shifts.append(float(shift))
        scales.append(sqrt(third - next_third - shift * second))
    return Recurrence(shifts[:-1], scales)


@lru_cache(maxsize=64)
def radial_recurrence(l: int, count: int, measure: str = "volume") -> Recurrence:
    """For the first `count` polynomials in ζr of this l."""
    return _recurrence([radial(l + 1 + k, l, "orthonormal", measure).coefficients for k in range(count + 1)])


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


def radial_values(n: int, l: int, stage: str, measure: str, r: Array, zeta: Array | float) -> Array:
    factor = radial(n, l, stage, measure)
    recurrence = radial_recurrence(l, len(factor.coefficients), measure)
    # Every function has underflowed long before this, and infinity would give NaN.
    x = np.minimum(zeta * r, 1e6)
    size = factor.constant.log_size() + log(factor.coefficients[-1]) + recurrence.log_monic_ratio()
    units = (factor.zeta_halves / 2 - factor.power) * np.log(zeta)
    # Half of the envelope goes in before the polynomial and half after, so that neither underflows.
    half = np.exp((size + units + log_power(x, factor.power) - x) / 2)
    return np.asarray(half * _last(recurrence.run(x, half)))


def angular_values(
    l: int, m: int, stage: str, measure: str, is_complex: bool, theta: Array, phi: Array
) -> Array:
    k = abs(m)
    factor = angular(l, m, stage, measure, is_complex)
    recurrence = _recurrence([angular(j, k, stage, measure).coefficients for j in range(k, l + 2)])
    size = factor.constant.log_size() + log(factor.coefficients[-1]) + recurrence.log_monic_ratio()
    first = (1 if factor.constant.numerator > 0 else -1) * np.exp(size) * np.sin(theta) ** k
    polar = _last(recurrence.run(np.cos(theta), first))
    if is_complex:
        return np.asarray(polar * np.exp(1j * m * phi))
    return np.asarray(polar * (np.sin(k * phi) if m < 0 else np.cos(k * phi)))
