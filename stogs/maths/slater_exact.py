"""Closed forms for Slater functions with whole n and rational exponents, whose overlaps are surds.

∫ r^(n−1) e^(−ζr) · r^(n′−1) e^(−ζ′r) r² dr = (n + n′)! / (ζ + ζ′)^(n + n′ + 1)
"""

from fractions import Fraction
from functools import lru_cache
from math import factorial, lcm

from stogs.maths.gram_schmidt import gram_schmidt
from stogs.maths.polynomials import primitive
from stogs.maths.slater import Slater
from stogs.maths.surd import Surd, square_root

_LARGEST_TRIAL = 300_000  # these norms run to thousands of digits, and cannot be factored in full


def _root(square: Fraction) -> Surd:
    return square_root(square, largest_trial=_LARGEST_TRIAL)


def bare_overlap(first: Slater, second: Slater) -> Fraction:
    """That of r^(n−1) e^(−ζr), not normalised."""
    order = int(first.n + second.n)
    return factorial(order) / (Fraction(first.zeta) + Fraction(second.zeta)) ** (order + 1)


@lru_cache(maxsize=512)
def exact_normaliser(function: Slater) -> Surd:
    n, twice = int(function.n), 2 * Fraction(function.zeta)
    return _root(twice / factorial(2 * n)).scaled(twice**n)


@lru_cache(maxsize=256)
def exact_combination(functions: tuple[Slater, ...], stage: str) -> tuple[Surd, tuple[int, ...]]:
    """The last function at this stage: a constant, and coprime integers on the bare functions."""
    *earlier, last = functions
    if stage == "slater":
        return exact_normaliser(last), (*(0 for _ in earlier), 1)
    overlaps = [[bare_overlap(first, second) for second in functions] for first in functions]
    *_, (vector, squared_norm) = gram_schmidt(overlaps)
    scale = lcm(*(c.denominator for c in vector))
    _, integers = primitive([int(c * scale) for c in vector])
    constant = exact_normaliser(last) if stage == "orthogonal" else _root(1 / squared_norm)
    return constant.scaled(Fraction(1, integers[-1])), integers
