"""Gram-Schmidt on the powers 1, t, t², … under a weight, in integers.

Orthogonalising t·χ_k instead of t^(k+1) gives the same χ_(k+1), and leaves only two projections:

    χ_(k+1) = t χ_k − ⟨t χ_k|χ_k⟩ / ⟨χ_k|χ_k⟩ · χ_k − ⟨t χ_k|χ_(k−1)⟩ / ⟨χ_(k−1)|χ_(k−1)⟩ · χ_(k−1)

χ_k is orthogonal to every power below t^k, so all of these follow from ⟨χ_k|t^k⟩ and ⟨χ_k|t^(k+1)⟩.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import NamedTuple, Protocol


class Weight(Protocol):
    def __hash__(self) -> int: ...

    def projection(self, coefficients: Sequence[int], power: int) -> int:
        """⟨polynomial|t^power⟩."""


class Orthogonal(NamedTuple):
    """Coprime integers on rising powers of t, of which the last is positive."""

    coefficients: Sequence[int]
    squared_norm: int


def orthogonal_polynomial(weight: Weight, degree: int) -> Orthogonal:
    return _last_two(weight, degree)[1]


@lru_cache(maxsize=512)  # a table asks for the next degree of each l in turn
def _last_two(weight: Weight, degree: int) -> tuple[Orthogonal, Orthogonal]:
    if degree == 0:
        return Orthogonal([0], 1), Orthogonal([1], weight.projection([1], 0))
    previous, current = _last_two(weight, degree - 1)
    chi, earlier = current.coefficients, previous.coefficients
    on_own_power = current.squared_norm // chi[-1]
    on_next_power = weight.projection(chi, degree)
    second_highest = chi[-2] if degree > 1 else 0
    along_chi = Fraction(chi[-1] * on_next_power + second_highest * on_own_power, current.squared_norm)
    along_earlier = Fraction(earlier[-1] * on_own_power, previous.squared_norm)
    scale = lcm(along_chi.denominator, along_earlier.denominator)
    a, b = int(scale * along_chi), int(scale * along_earlier)
    columns = zip([0, *chi], [*chi, 0], [*earlier, 0, 0], strict=False)
    following: Sequence[int] = [scale * raised - a * same - b * before for raised, same, before in columns]
    if following[-1] > 1:
        following = primitive(following)[1]
    return current, Orthogonal(following, following[-1] * weight.projection(following, degree))


def primitive(coefficients: Sequence[int]) -> tuple[int, tuple[int, ...]]:
    """The greatest common divisor, and the coprime integers that it leaves."""
    content = gcd(*coefficients)
    return content, tuple([coefficient // content for coefficient in coefficients])
