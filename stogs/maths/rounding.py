"""Correctly rounded decimals from exact numbers."""

from collections.abc import Sequence
from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
    DivisionByZero,
    InvalidOperation,
    Overflow,
)
from functools import lru_cache

from stogs.maths.precision import reals
from stogs.maths.surd import Surd

DOUBLE_DIGITS = 17  # enough to fix any double
_GUARD_DIGITS = 20


def context(digits: int) -> Context:
    """Whole, since what is left out would be taken from defaults that a program may have changed."""
    traps = [InvalidOperation, DivisionByZero, Overflow]
    return Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, clamp=0, flags=[], traps=traps)


@lru_cache(maxsize=8)
def pi(digits: int) -> Decimal:
    mp = reals(digits + 5)
    return Decimal(mp.nstr(+mp.pi, digits))


def significant(value: Decimal, digits: int) -> Decimal:
    """Rounded half to even, with trailing zeros kept so that the digits can be counted."""
    if not value:
        return Decimal(0)
    exact = context(digits)
    rounded = exact.plus(value)
    return rounded.quantize(Decimal((0, (1,), rounded.adjusted() - digits + 1)), context=exact)


def rounded_multiples(constant: Surd, multiples: Sequence[int], digits: int) -> list[Decimal]:
    """Each integer times the constant, to `digits` significant digits."""
    if constant.radicand == 1 and not constant.pi_power:
        divide = context(digits).divide
        return [significant(divide(k * constant.numerator, constant.denominator), digits) for k in multiples]
    # An irrational number is never a tie, so enough guard digits always settle its rounding.
    guard = _GUARD_DIGITS
    while True:
        working = context(digits + guard)
        radicand = working.divide(constant.radicand, working.power(pi(working.prec), constant.pi_power))
        value = working.divide(
            working.multiply(radicand.sqrt(working), constant.numerator), constant.denominator
        )
        doubt = value.scaleb(3 - working.prec, working)
        low, high = (
            [significant(working.multiply(bound, k), digits) for k in multiples]
            for bound in (working.subtract(value, doubt), working.add(value, doubt))
        )
        if low == high:
            return low
        guard *= 2
