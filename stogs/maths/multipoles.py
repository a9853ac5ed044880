"""Which of Slater's integrals F^k and G^k the selection rules leave."""

from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple


class Multipole(NamedTuple):
    """`a` and `b` are places in a list of subshells."""

    kind: str
    k: int
    a: int
    b: int

    @property
    def pairs(self) -> tuple[tuple[int, int], tuple[int, int]]:
        """The subshells whose product each of the two electrons is in."""
        a, b = self.a, self.b
        return ((a, a), (b, b)) if self.kind == "F" else ((a, b), (a, b))


def slater_integrals(ls: Sequence[int]) -> list[Multipole]:
    """G^k(a, a) is F^k(a, a), and is left out."""
    integrals = []
    for (a, la), (b, lb) in combinations_with_replacement(enumerate(ls), 2):
        integrals += [Multipole("F", k, a, b) for k in range(0, 2 * min(la, lb) + 1, 2)]
        integrals += [Multipole("G", k, a, b) for k in range(abs(la - lb), la + lb + 1, 2) if a != b]
    return integrals
