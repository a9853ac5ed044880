"""Real numbers of many digits. mpmath's global precision is the user's, and all threads share it."""

from fractions import Fraction
from functools import lru_cache
from threading import get_ident
from typing import Any

Real = Any  # mpmath's mpf. Arithmetic on one keeps the precision of the context that made it.
Reals = Any  # an mpmath context


def reals(digits: int) -> Reals:
    """mpmath's functions at this precision."""
    return _context(digits, get_ident())


@lru_cache(maxsize=64)
def _context(digits: int, thread: int) -> Reals:
    """One for each thread, because its functions raise its precision while they work."""
    from mpmath import MPContext

    context = MPContext()
    context.dps = digits
    context.mpf.__reduce__ = lambda value: (_unpickled, (digits, tuple(map(int, value._mpf_))))
    return context


def _unpickled(digits: int, parts: tuple[int, ...]) -> Real:
    return reals(digits).mpf(parts)


def real(number: int | Fraction | str, context: Reals) -> Real:
    assert not isinstance(number, str), "a symbol has no value"
    return context.mpf(number.numerator) / number.denominator
