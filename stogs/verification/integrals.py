"""Overlaps of printed formulas, integrated term by term with SymPy.

Nothing here comes from the engine: only Γ integrals in r, and beta integrals in θ and φ.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

import sympy

from stogs.notation import nodes
from stogs.notation.nodes import Node
from stogs.notation.printer import SYMPY
from stogs.notation.symbolic import Expression, to_sympy, variable
from stogs.reading.formulas import Unreadable

_VARIABLES = ("r", "theta", "phi")
_R = variable("r")
Key = tuple[Any, Any]  # (power, rate) in r; (power of cos, power of sin) in an angle


class Separated(NamedTuple):
    constant: Expression
    radial: Expression
    polar: Expression
    azimuthal: Expression


def _factors(node: Node, exponent: int = 1) -> Iterator[tuple[Node, int]]:
    if isinstance(node, nodes.Product):
        for factor in node.factors:
            yield from _factors(factor, exponent)
    elif isinstance(node, nodes.Quotient):
        yield from _factors(node.top, exponent)
        yield from _factors(node.bottom, -exponent)
    elif isinstance(node, nodes.Sum) and len(node.terms) == 1:
        yield nodes.signed(nodes.ONE, node.terms[0][0]), 1
        yield from _factors(node.terms[0][1], exponent)
    else:
        yield node, exponent


class Integrator:
    """`precision`, in digits, is for formulas in decimals. Without it everything is exact."""

    def __init__(self, measure: str, precision: int | None = None) -> None:
        self._volume, self._precision = int(measure == "volume"), precision
        self._read: dict[str, Expression] = {}
        self.radial = self._integral(_radial_terms, self._radial_moment)
        self.polar = self._integral(lambda f: _angular_terms(f, "theta"), self._polar_moment)
        self.azimuthal = self._integral(lambda f: _angular_terms(f, "phi"), _azimuthal_moment)

    def separated(self, formula: Node) -> Separated:
        groups: list[list[Expression]] = [[], [], [], []]
        for factor, exponent in _factors(formula):
            symbols = factor.symbols()
            places = [index for index, name in enumerate(_VARIABLES, 1) if name in symbols]
            if len(places) > 1:
                raise Unreadable("it is not a product of a radial, a polar and an azimuthal factor")
            text = SYMPY.write(factor)
            if text not in self._read:
                self._read[text] = to_sympy(factor, exact_decimals=True)
            groups[sum(places)].append(self._read[text] ** exponent)
        return Separated(*(sympy.Mul(*group) for group in groups))

    def _integral(
        self,
        terms_of: Callable[[Expression], dict[Key, Expression]],
        moment: Callable[[Any, Any], Expression],
    ) -> Callable[[Expression, Expression], Expression]:
        terms = cache(terms_of)

        @cache
        def rounded_moment(first: Any, second: Any) -> Expression:
            value = moment(first, second)
            return value if self._precision is None else sympy.N(value, self._precision)

        @cache
        def against(function: Expression, key: Key) -> Expression:
            return sympy.Add(
                *(c * rounded_moment(a + key[0], b + key[1]) for (a, b), c in terms(function).items())
            )

        return cache(lambda f, g: sympy.Add(*(c * against(f, key) for key, c in terms(g).items())))

    def _radial_moment(self, power: Expression, rate: Expression) -> Expression:
        order = power + 2 * self._volume + 1
        if self._precision is not None:
            order = sympy.N(order, self._precision)
        return sympy.gamma(order) / rate**order

    def _polar_moment(self, cosines: int, sines: int) -> Expression:
        return _half_turn(cosines, sines + self._volume)


def _half_turn(cosines: int, sines: int) -> Expression:
    """∫ cos^a sin^b from 0 to π."""
    a, b = sympy.Rational(cosines + 1, 2), sympy.Rational(sines + 1, 2)
    return sympy.S.Zero if cosines % 2 else sympy.gamma(a) * sympy.gamma(b) / sympy.gamma(a + b)


def _azimuthal_moment(cosines: int, sines: int) -> Expression:
    return sympy.S.Zero if sines % 2 else 2 * _half_turn(cosines, sines)


def _radial_terms(function: Expression) -> dict[Key, Expression]:
    terms: dict[Key, Expression] = {}
    for term in sympy.Add.make_args(sympy.expand_mul(function)):
        coefficient, power, rate = sympy.S.One, sympy.S.Zero, sympy.S.Zero
        for factor in sympy.Mul.make_args(term):
            base, exponent = factor.as_base_exp()
            if base == _R:
                power += exponent
            elif base == sympy.E:
                rate -= exponent / _R
            else:
                coefficient *= factor
        if coefficient.has(_R) or rate.has(_R) or not rate.is_positive:
            raise Unreadable("its radial factor is not a sum of powers of r times decaying exponentials")
        terms[power, rate] = terms.get((power, rate), 0) + coefficient
    return terms


def _angular_terms(function: Expression, name: str) -> dict[Key, Expression]:
    angle = variable(name)
    try:
        return dict(sympy.Poly(sympy.expand_trig(function), sympy.cos(angle), sympy.sin(angle)).terms())
    except sympy.PolynomialError:
        raise Unreadable(f"its factor in {name} is not a polynomial in cos and sin") from None


@cache
def radial_nodes(function: Expression) -> int:
    """The positive roots of a polynomial times one exponential. ζ only scales r, so it is set to 1."""
    at_one = dict.fromkeys(function.free_symbols - {_R}, 1)
    terms = {(int(power),): c.subs(at_one) for (power, _), c in _radial_terms(function).items()}
    polynomial = sympy.Poly(terms, _R).terms_gcd()[1]
    return len(polynomial.intervals(inf=0)) if polynomial.degree() else 0
