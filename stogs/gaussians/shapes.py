"""Each shape is fitted once, at ζ = 1. Another ζ only scales the exponents, by ζ²."""

from fractions import Fraction
from functools import lru_cache

from stogs import limits
from stogs.errors import StogsError
from stogs.gaussians.least_squares import Contraction, Fitter
from stogs.maths.radial import radial
from stogs.maths.slater import Slater
from stogs.maths.slater_values import slater_values
from stogs.maths.values import radial_values
from stogs.notation.names import Name


def check_fittable(n: int | Fraction, l: int) -> None:
    if n > limits.FIT_N:
        raise StogsError(f"{Name(n, l).ascii()} cannot be fitted: Gaussian fits go up to n = {limits.FIT_N}")


@lru_cache(maxsize=128)
def _fitter(n: int | Fraction, l: int, orthonormal: bool) -> Fitter:
    check_fittable(n, l)
    if orthonormal:
        return Fitter(lambda r: radial_values(radial(int(n), l), r, 1.0), l, float(n))
    return Fitter(lambda r: slater_values([Slater(n, l, Fraction(1))], r)[0], l, float(n))


def fit_slater(function: Slater, count: int, orthonormal: bool = False) -> Contraction:
    """With `orthonormal`, of the one-ζ table's function with this n and l."""
    n, l, zeta = function
    return _fitter(n, l, orthonormal and n > l + 1).fit(count).scaled(float(zeta))
