"""Exact integrals of a polynomial times an exponential.

∫₀^∞ r^k e^(−ar) dr = k! / a^(k+1)
"""

from fractions import Fraction
from operator import mul
from typing import NamedTuple

from stogs.maths.radial import RadialWeight


class Piece(NamedTuple):
    """scale · r^power · Σ_j coefficients[j] r^j · e^(−rate r)."""

    scale: Fraction
    power: int
    coefficients: tuple[int, ...]
    rate: Fraction

    def times_r(self, power: int) -> "Piece":
        return self._replace(power=self.power + power)

    def in_units(self, unit: Fraction) -> tuple[Fraction, list[int]]:
        """Its scale and coefficients as a function of x = unit · r."""
        top, bottom, degree = unit.numerator, unit.denominator, len(self.coefficients) - 1
        coefficients = [c * bottom**j * top ** (degree - j) for j, c in enumerate(self.coefficients)]
        return self.scale / (unit**self.power * top**degree), coefficients


class Bra:
    """A piece that is integrated against many others, and keeps its moments for them."""

    def __init__(self, piece: Piece) -> None:
        self._piece, self._unit = piece, Fraction(0)

    def __call__(self, ket: Piece) -> Fraction:
        """∫₀^∞ bra · ket dr."""
        unit, lowest = self._piece.rate + ket.rate, self._piece.power + ket.power
        if unit != self._unit:  # in x = unit · r, all moments are factorials
            self._unit, self._moments = unit, dict[int, int]()
            self._scale, self._coefficients = self._piece.in_units(unit)
        scale, coefficients = ket.in_units(unit)
        moments = map(self._moment, range(lowest, lowest + len(coefficients)))
        total: int = sum(map(mul, coefficients, moments))
        return self._scale * scale * total / unit

    def _moment(self, power: int) -> int:
        if power not in self._moments:
            self._moments[power] = RadialWeight(0).projection(self._coefficients, power)
        return self._moments[power]
