"""The positive roots of a polynomial, counted by Sturm's theorem.

In the chain p, p′, −(p mod p′), … their number is the sign changes at 0 less those at ∞.
"""

from itertools import pairwise
from math import gcd

from stogs.verification.separation import Factor


def radial_nodes(factor: Factor) -> int:
    """Those of a polynomial times one exponential."""
    by_power = {int(term.r): c for term, c in factor.terms}
    polynomial = [by_power.get(power, 0) for power in range(min(by_power), max(by_power) + 1)]
    chain = [polynomial, [power * c for power, c in enumerate(polynomial)][1:]]
    while chain[-1]:
        chain.append([-c for c in _remainder(chain[-2], chain[-1])])
    return _sign_changes([p[0] for p in chain if p]) - _sign_changes([p[-1] for p in chain if p])


def _remainder(dividend: list[int], divisor: list[int]) -> list[int]:
    """Up to a positive factor. Coefficients are in rising powers."""
    rest = dividend
    while len(rest) >= len(divisor):
        shifted = [0] * (len(rest) - len(divisor)) + divisor
        weight = rest[-1] if divisor[-1] > 0 else -rest[-1]
        rest = [abs(divisor[-1]) * a - weight * b for a, b in zip(rest, shifted, strict=True)]
        while rest and not rest[-1]:
            rest.pop()
    content = gcd(*rest)
    return [c // content for c in rest]


def _sign_changes(values: list[int]) -> int:
    return sum(a != b for a, b in pairwise(value > 0 for value in values if value))
