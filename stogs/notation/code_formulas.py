"""The one-ζ formulas, arranged so that no number in them overflows double precision at any n."""

from decimal import Decimal
from fractions import Fraction

from stogs.maths.rounding import DOUBLE_DIGITS, context, rounded_multiples
from stogs.notation import nodes
from stogs.notation.formulas import Convention, absorbed_power, angular_part, with_constant
from stogs.notation.nodes import Call, Node, Number, Power, power

T = nodes.symbol("t")  # ζr
_ZETA = nodes.symbol("zeta")
_DECAY = Call("exp", nodes.signed(T, True))
_PLAIN_DECADES = 100


def code_formula(n: int, l: int, m: int, convention: Convention) -> Node:
    digits = convention.digits or DOUBLE_DIGITS
    constant, angular_factors = angular_part(l, m, convention)
    if convention.part == "angular":
        return with_constant(constant, angular_factors, digits)
    factor = convention.radial_factor(n, l)
    coefficients = rounded_multiples(constant.times(factor.constant), factor.coefficients, digits)
    lowest = factor.power - absorbed_power(l, convention)
    falling = list(enumerate(coefficients))[::-1]
    is_moderate = all(abs(c.adjusted()) < _PLAIN_DECADES for c in coefficients)
    units = power(_ZETA, Fraction(factor.zeta_halves, 2) - lowest)
    if is_moderate and len(coefficients) == 1:
        factors = (*units, *power(T, lowest), _DECAY, *angular_factors)
        return nodes.polynomial([(coefficients[0], factors)])
    if is_moderate:
        radial_factors = (*power(T, lowest), nodes.polynomial((c, power(T, j)) for j, c in falling))
    else:
        radial_factors = (nodes.Sum([(c < 0, _scaled_term(c.copy_abs(), lowest + j)) for j, c in falling]),)
    return nodes.product((*units, *radial_factors, _DECAY, *angular_factors))


def _scaled_term(coefficient: Decimal, exponent: int) -> Node:
    """c t^k as (c^(1/k) t)^k."""
    if exponent < 2:
        return nodes.term(coefficient, power(T, exponent))
    working = context(DOUBLE_DIGITS + 8)
    root = working.exp(working.divide(working.ln(coefficient), exponent))
    return Power(nodes.term(root, (T,)), Number(exponent))
