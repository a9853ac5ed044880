"""Sums of Slater terms, in decimals or in closed form."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from stogs.maths.precision import Real, reals
from stogs.maths.slater import Slater, normaliser, surd_value, to_decimal
from stogs.maths.slater_exact import exact_combination
from stogs.maths.surd import UNIT, Surd
from stogs.notation import nodes
from stogs.notation.formulas import Convention, absorbed_power, angular_part, exponential, with_constant
from stogs.notation.nodes import Node, Number, Power, R
from stogs.notation.numbers import terminating


def exponent_symbol(name: str) -> Node:
    stem = name.rstrip("0123456789")
    return nodes.symbol(stem, name[len(stem) :])


def bare_factors(function: Slater, convention: Convention) -> tuple[Node, ...]:
    """r^(n−1) e^(−ζr)."""
    exponent = function.n - 1 - absorbed_power(function.l, convention)
    r_power = nodes.power(R, exponent)
    if convention.digits and exponent.denominator > 1 and (decimal := terminating(abs(Fraction(exponent)))):
        r_power = (Power(R, nodes.signed(Number(decimal), exponent < 0)),)
    zeta = exponent_symbol(function.zeta) if isinstance(function.zeta, str) else function.zeta
    return (*r_power, exponential(zeta, convention.digits is not None))


def _slater_sum(
    functions: Sequence[Slater], coefficients: Sequence[int | Decimal], convention: Convention
) -> tuple[Node, ...]:
    terms = [(c, bare_factors(f, convention)) for c, f in zip(coefficients, functions, strict=True) if c]
    if len(terms) == 1 and terms[0][0] > 0:
        coefficient, factors = terms[0]
        return factors if isinstance(coefficient, int) else (Number(coefficient), *factors)
    return (nodes.polynomial(terms),)


def decimal_radial(
    functions: Sequence[Slater], row: Sequence[Real], convention: Convention, constant: Surd = UNIT
) -> tuple[Node, ...]:
    """`row` holds the coefficients on the normalised functions. The constant's size is folded into them."""
    digits = convention.digits or 0
    mp = reals(digits + 30)
    scale = abs(surd_value(constant, mp))
    decimals = [
        to_decimal(scale * c * normaliser(f, mp), digits) if c else 0
        for c, f in zip(row, functions, strict=True)
    ]
    return _slater_sum(functions, decimals, convention)


def decimal_formula(functions: Sequence[Slater], row: Sequence[Real], m: int, convention: Convention) -> Node:
    constant, angular_factors = angular_part(functions[0].l, m, convention)
    whole = nodes.product(decimal_radial(functions, row, convention, constant) + angular_factors, spaced=True)
    return nodes.signed(whole, constant.numerator < 0)


def exact_formula(functions: tuple[Slater, ...], m: int, convention: Convention) -> Node:
    """For the last of these functions."""
    constant, angular_factors = angular_part(functions[0].l, m, convention)
    radial_constant, integers = exact_combination(functions, convention.stage)
    return with_constant(
        constant.times(radial_constant), _slater_sum(functions, integers, convention) + angular_factors
    )
