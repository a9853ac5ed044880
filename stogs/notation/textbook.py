"""Formulas as textbooks show them, in ρ = 2ζr or σ = Zr/a₀, or with the Bohr radius:

1/(81√(3π)) (Z/a₀)^(3/2) (27 − 18σ + 2σ²) e^(−σ/3)
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from stogs.maths.rounding import rounded_multiples
from stogs.maths.surd import Surd, half_power
from stogs.notation import nodes
from stogs.notation.formulas import Convention, Factors, absorbed_power, angular_part, term_order
from stogs.notation.nodes import BOHR, PI, Call, Node, Number, Quotient, R, power


def textbook_formula(n: int, l: int, m: int, convention: Convention) -> Node:
    decay, value = convention.family.decay(n), convention.zeta or Fraction(1)
    # The variable is this multiple of the symbol times r, or of r alone if the symbol has a value.
    multiple = {"rho": 2 * decay * value, "sigma": value, "r": Fraction(1)}[convention.variable]
    rate = decay * value / multiple
    factor = convention.radial_factor(n, l).rescaled(rate)
    lowest = factor.power - absorbed_power(l, convention)
    halves = factor.zeta_halves - 2 * lowest
    constant, angular_factors = angular_part(l, m, convention)
    constant = constant.times(factor.constant).times(half_power(multiple, halves))
    size = constant._replace(numerator=abs(constant.numerator))
    coefficients: Sequence[int | Decimal] = factor.coefficients
    front = _as_one_fraction(size)
    if convention.digits:
        coefficients = rounded_multiples(size, factor.coefficients, convention.digits)
        front = (Number(coefficients[0]),) if len(coefficients) == 1 else ()
    factors = [*front, *_units(Fraction(halves, 2), convention)]
    if lowest:
        factors.append(_term(1, lowest, convention))
    if len(coefficients) > 1:
        powers = term_order(len(coefficients), convention)
        terms = [
            (coefficients[j] < 0, _term(nodes.magnitude(coefficients[j]), j, convention)) for j in powers
        ]
        factors.append(nodes.Sum(terms))
    factors.append(Call("exp", nodes.signed(_term(rate.numerator, 1, convention, rate.denominator), True)))
    return nodes.signed(nodes.product([*factors, *angular_factors], spaced=True), constant.numerator < 0)


def _as_one_fraction(constant: Surd) -> Factors:
    p, q, a, b = constant.smallest_parts()
    above, below = (
        nodes.term(whole, () if radicand is nodes.ONE else (Call("sqrt", radicand),))
        for whole, radicand in ((p, nodes.term(a)), (q, nodes.term(b, power(PI, constant.pi_power))))
    )
    if below is not nodes.ONE:
        return (Quotient(above, below),)
    return (
        () if above is nodes.ONE else tuple(above.factors) if isinstance(above, nodes.Product) else (above,)
    )


def _symbol(convention: Convention) -> Factors:
    return (nodes.symbol(convention.symbol),) if convention.zeta is None else ()


def _units(exponent: Fraction, convention: Convention) -> Factors:
    """(Z/a₀)^(3/2)."""
    if convention.a0:
        return power(Quotient(nodes.product(_symbol(convention)), BOHR), exponent)
    return tuple(factor for symbol in _symbol(convention) for factor in power(symbol, exponent))


def _term(coefficient: int | Decimal, exponent: int, convention: Convention, divisor: int = 1) -> Node:
    """A coefficient times a power of the variable: 2σ², or 2Z²r²/a₀²."""
    above: list[Node] = [nodes.symbol(convention.variable)]
    below: list[Node] = []
    if convention.variable == "r":
        above, below = [*_symbol(convention), R], [BOHR]
    top, bottom = (
        nodes.term(number, [factor for base in bases for factor in power(base, exponent)])
        for number, bases in ((coefficient, above), (divisor, below))
    )
    return top if bottom is nodes.ONE else Quotient(top, bottom)


def definition(convention: Convention) -> Node:
    """Of ρ or σ, for a caption."""
    above = [*_symbol(convention), R]
    below = [BOHR] if convention.a0 else []
    ratio = convention.zeta or Fraction(1)
    if convention.variable == "rho":
        ratio *= 2
        below = [nodes.symbol("n"), *below] if convention.family.has_charge else below
    top, bottom = nodes.term(ratio.numerator, above), nodes.term(ratio.denominator, below)
    return top if bottom is nodes.ONE else Quotient(top, bottom)
