"""How many digits a polynomial loses when its terms are rounded and then summed.

Sizes are in logarithms, because they overflow a float at large n.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import cos, exp, lgamma, log, pi, sin

from stogs.maths.angular import Angular
from stogs.maths.radial import Radial, radial_polynomial

_SAMPLES = 64


def _decades(logarithms: Iterable[float]) -> float:
    """log10 Σ e^x."""
    values = list(logarithms)
    largest = max(values)
    return (largest + log(sum(exp(value - largest) for value in values))) / log(10)


@lru_cache(maxsize=16)
def radial_digits_lost(factor: Radial) -> float:
    """Σ‖term‖ / ‖sum‖."""
    squared_norm, _ = radial_polynomial(factor.order, len(factor.coefficients) - 1)
    scale = (log(squared_norm.denominator) - log(squared_norm.numerator)) / 2
    orders = range(factor.order + 1, factor.order + 2 * len(factor.coefficients), 2)
    return _decades(
        scale + log(abs(c)) + (lgamma(order) - order * log(2)) / 2
        for order, c in zip(orders, factor.coefficients, strict=True)
    )


def _lost_of_peak(coefficients: Sequence[int], samples: Iterable[tuple[float, float]]) -> float:
    """The largest Σ|term| over the largest |sum|. A sample is x, and ln of what multiplies the polynomial."""
    if len(coefficients) > 60:  # no doubt is left
        return 16.0
    largest = max(map(abs, coefficients))
    falling = [c / largest for c in reversed(coefficients)]
    sums, sizes = [], []
    for x, envelope in samples:
        total = size = 0.0
        for c in falling:
            total, size = total * x + c, size * x + abs(c)
        sums.append(envelope + log(abs(total) or 1e-300))
        sizes.append(envelope + log(size or 1e-300))
    return (max(sizes) - max(sums)) / log(10)


@lru_cache(maxsize=16)
def radial_lost_of_peak(factor: Radial) -> float:
    reach = 2 * (factor.power + len(factor.coefficients))
    points = (reach * (k / _SAMPLES) ** 2 for k in range(1, _SAMPLES + 1))
    return _lost_of_peak(factor.coefficients, ((x, factor.power * log(x) - x) for x in points))


@lru_cache(maxsize=8192)
def polar_lost_of_peak(factor: Angular, m: int) -> float:
    angles = (pi / 2 * (k + 0.1) / _SAMPLES for k in range(_SAMPLES))
    return _lost_of_peak(factor.coefficients, ((cos(angle), m * log(sin(angle))) for angle in angles))


def expanded_lost_of_peak(m: int) -> float:
    """Of cos mφ in powers of cos φ and sin φ, whose terms add up to 2^(m/2) / 2 at 45°."""
    return (m / 2 - 1) * log(2) / log(10)
