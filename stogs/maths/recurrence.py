"""The stable way to evaluate orthogonal polynomials, whose power series cancel catastrophically:

    b_(k+1) p_(k+1) = (x − a_k) p_k − b_k p_(k−1)

a and b follow from the three highest coefficients of the exact polynomials.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import log, sqrt
from typing import Any, NamedTuple

from stogs.maths.angular import angular
from stogs.maths.polynomials import orthogonal_polynomial
from stogs.maths.radial import RadialWeight


class Recurrence(NamedTuple):
    shifts: list[float]  # a_k
    scales: list[float]  # b_k, for k ≥ 1; the first is 0

    def log_monic_ratio(self) -> float:
        """ln of the last monic polynomial over the last p."""
        return sum(map(log, self.scales[1:]))

    def steps(self) -> Iterator[tuple[float, tuple[float, float]]]:
        """a_k, with b_k and b_(k+1)."""
        return zip(self.shifts, pairwise(self.scales), strict=True)

    def run(self, x: Any, first: Any) -> Iterator[Any]:
        """first · p_k(x) for k = 0, 1, …"""
        previous, current = 0.0, first
        yield current
        for shift, (scale, next_scale) in self.steps():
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
def radial_recurrence(order: int, count: int) -> Recurrence:
    """For the first `count` polynomials in ζr under the weight r^order e^(−2ζr)."""
    in_t = _recurrence([orthogonal_polynomial(RadialWeight(order), k).coefficients for k in range(count + 1)])
    return Recurrence(*([number / 2 for number in numbers] for numbers in in_t))  # t = 2ζr


@lru_cache(maxsize=8)
def polar_recurrence(l: int, m: int, stage: str, measure: str) -> Recurrence:
    """For the polynomials in cos θ of this |m|, up to that of l."""
    return _recurrence([angular(j, m, stage, measure).coefficients for j in range(m, l + 2)])
