"""A radial function in the form in which it is integrated exactly."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from stogs.maths.pieces import Bra, Piece
from stogs.maths.slater_exact import exact_combination
from stogs.maths.surd import Surd
from stogs.progress import announce
from stogs.wavefunctions.in_basis import BasisWavefunction
from stogs.wavefunctions.wavefunction import Wavefunction


class Expansion(NamedTuple):
    """constant · Σ pieces."""

    constant: Surd
    pieces: list[Piece]


def expansion(function: Wavefunction) -> Expansion:
    """A symbol counts as 1. Its power in an integral follows from the integral's dimension."""
    convention, one = function.convention, Fraction(1)
    if isinstance(function, BasisWavefunction):
        functions = function.block.functions[: function.index + 1]
        constant, integers = exact_combination(functions, convention.stage)
        pairs = zip(integers, functions, strict=True)
        return Expansion(constant, [Piece(one, int(f.n) - 1, (c,), Fraction(f.zeta)) for c, f in pairs if c])
    rate = (convention.zeta or 1) * convention.family.decay(int(function.name.n or 0))
    factor = function.radial_factor().at(rate)
    return Expansion(factor.constant, [Piece(one, factor.power, factor.coefficients, rate)])


def overlaps(bras: Sequence[Expansion], kets: Sequence[Expansion], r_power: int = 0) -> Iterator[list[Surd]]:
    """The rows of ∫ bra · r^r_power · ket r² dr."""
    for count, (constant, pieces) in enumerate(bras, 1):
        announce(f"integrals of function {count}")
        parts = [Bra(piece.times_r(2 + r_power)) for piece in pieces]
        sums = (sum(bra(piece) for bra in parts for piece in ket.pieces) for ket in kets)
        yield [constant.times(ket.constant).scaled(total) for ket, total in zip(kets, sums, strict=True)]
