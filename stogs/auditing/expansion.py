"""A formula multiplied out into a form that is the same however it was written.

Each term is a coefficient times ζ^a r^b e^(−cζr − dr) cos^e θ sin^f θ cos^g φ sin^h φ i^k, with f, h, k ≤ 1.
"""

import re
from collections.abc import Collection, Mapping
from decimal import Decimal, getcontext
from fractions import Fraction
from math import factorial
from operator import add
from typing import NamedTuple

from stogs import limits
from stogs.auditing.balls import UNIT, ZERO, Ball, common_ball, overlap
from stogs.maths.angular import multiple_angle
from stogs.maths.rounding import pi
from stogs.notation.nodes import Call, Node, Number, Power, Product, Quotient, Sum, Symbol
from stogs.reading.formulas import Unreadable

RATE_UNIT = 10**80  # rates are held as integers, so that equal ones are equal keys
_LARGEST_DECADE = 100_000


class NotSlater(Exception):
    """Readable, but of a form that no Slater-type orbital has."""


class Monomial(NamedTuple):
    zeta_halves: int = 0
    r_halves: int = 0
    zeta_rate: int = 0
    rate: int = 0
    cos_theta: int = 0
    sin_theta: int = 0
    cos_phi: int = 0
    sin_phi: int = 0
    imaginary: int = 0
    theta: int = 0
    phi: int = 0


Terms = Mapping[Monomial, Ball]
_CONSTANT = Monomial()


class Expansion(NamedTuple):
    """The scale is kept apart, so that a rounded constant does not blur every coefficient."""

    scale: Ball
    terms: Terms

    def coefficients(self) -> dict[Monomial, Ball]:
        return {monomial: self.scale.times(ball) for monomial, ball in self.terms.items()}


def ratio_of(terms: Terms, exact: Terms) -> Ball | None:
    """The number that turns `exact` into `terms`, if there is one."""
    if not exact or any(not ball.holds_zero() for monomial, ball in terms.items() if monomial not in exact):
        return None
    ratio = common_ball([terms.get(monomial, Ball(ZERO)).over(ball) for monomial, ball in exact.items()])
    return None if ratio is None or ratio.holds_zero() else ratio


def factor_between(printed: Expansion, exact: Expansion) -> Ball | None:
    ratio = ratio_of(printed.terms, exact.terms)
    return None if ratio is None else ratio.times(printed.scale).over(exact.scale)


def _single(ball: Ball = UNIT, **powers: int) -> Expansion:
    return Expansion(ball, {Monomial(**powers): UNIT} if ball.middle else {})


def _collect(terms: dict[Monomial, Ball], monomial: Monomial, ball: Ball) -> None:
    if monomial.sin_theta > 1:
        lower = monomial._replace(sin_theta=monomial.sin_theta - 2)
        _collect(terms, lower, ball)
        _collect(terms, lower._replace(cos_theta=lower.cos_theta + 2), ball.negated())
    elif monomial.sin_phi > 1:
        lower = monomial._replace(sin_phi=monomial.sin_phi - 2)
        _collect(terms, lower, ball)
        _collect(terms, lower._replace(cos_phi=lower.cos_phi + 2), ball.negated())
    elif monomial.imaginary > 1:
        _collect(terms, monomial._replace(imaginary=0), ball.negated())
    else:
        terms[monomial] = terms[monomial].plus(ball) if monomial in terms else ball


def _tidy(scale: Ball, terms: dict[Monomial, Ball]) -> Expansion:
    kept = {monomial: ball for monomial, ball in terms.items() if ball.middle or ball.radius}
    if len(kept) == 1:
        ((monomial, ball),) = kept.items()
        scale, kept = scale.times(ball), {monomial: UNIT}
    if abs(scale.middle.adjusted()) > _LARGEST_DECADE:
        raise Unreadable(f"a number in it lies beyond 1e±{_LARGEST_DECADE}")
    return Expansion(scale, kept if scale.middle else {})


class Expander:
    """For one formula: `exponents` are the names that stand for ζ, and `zeta` is its value, if it has one."""

    def __init__(
        self, exponents: Collection[str] = ("zeta",), zeta: Fraction | None = None, digits: int = 0
    ) -> None:
        """`digits` are those of the formula's longest decimal."""
        self._exponents, self._digits = exponents, digits
        self._zeta = None if zeta is None else Ball(Decimal(zeta.numerator) / zeta.denominator)
        self._steps = 0
        self._powers: dict[tuple[object, int], Expansion] = {}

    def expand(self, node: Node) -> Expansion:
        match node:
            case Number():
                # Beside 0.3257, a programmer's 2.0 is the integer and not a rounded number.
                found = re.fullmatch(r"([0-9]+)\.0", str(node.value)) if type(node.value) is Decimal else None
                is_integer = found and len(found[1]) + 3 <= self._digits
                return _single(Ball.printed(int(node.value) if is_integer else node.value))
            case Symbol():
                return self._symbol(node.name)
            case Sum():
                return self._sum([(negative, self.expand(term)) for negative, term in node.terms])
            case Product():
                first, *others = sorted(map(self.expand, node.factors), key=lambda factor: len(factor.terms))
                for factor in others:
                    first = self.multiply(first, factor)
                return first
            case Quotient():
                return self.multiply(
                    self.expand(node.top), self._power(self.expand(node.bottom), Decimal(-1))
                )
            case Power():
                return self._power(self.expand(node.base), _number(self.expand(node.exponent), "a power"))
        assert isinstance(node, Call)
        argument = self.expand(node.argument)
        if node.function == "sqrt":
            return self._power(argument, Decimal("0.5"))
        if node.function == "gamma":
            whole = _number(argument, "a factorial")
            if whole < 1 or whole % 1:
                raise Unreadable("a factorial must be of a whole number")
            return _single(Ball(Decimal(factorial(int(whole) - 1))))
        return self._exponential(argument) if node.function == "exp" else self._trig(node.function, argument)

    def multiply(self, left: Expansion, right: Expansion) -> Expansion:
        self._steps += len(left.terms) * len(right.terms) * (1 + getcontext().prec // 500)
        if self._steps > limits.EXPANSION_STEPS:
            raise Unreadable(f"multiplying it out takes more than {limits.EXPANSION_STEPS:,} steps")
        terms: dict[Monomial, Ball] = {}
        for first, a in left.terms.items():
            for second, b in right.terms.items():
                _collect(terms, Monomial._make(map(add, first, second)), a.times(b))
        return _tidy(left.scale.times(right.scale), terms)

    def _symbol(self, name: str) -> Expansion:
        if name in self._exponents:
            return _single(zeta_halves=2) if self._zeta is None else _single(self._zeta)
        if name == "pi":
            return _single(Ball(pi(getcontext().prec)))
        if name not in _SYMBOLS:
            raise Unreadable(f"the symbol {name} is unknown: use r, theta, phi, x, y, z and one exponent")
        return _single(UNIT, **_SYMBOLS[name])

    def _sum(self, parts: list[tuple[bool, Expansion]]) -> Expansion:
        if len(parts) == 1:
            negative, (scale, lone) = parts[0]
            return Expansion(scale.negated() if negative else scale, lone)
        terms: dict[Monomial, Ball] = {}
        for negative, part in parts:
            for monomial, ball in part.coefficients().items():
                _collect(terms, monomial, ball.negated() if negative else ball)
        return _tidy(UNIT, terms)

    def _power(self, base: Expansion, exponent: Decimal) -> Expansion:
        if exponent < 0 or exponent % 1:
            return self._root_or_inverse(base, exponent)
        if exponent < 2:
            return base if exponent else _single()
        key = ((base.scale, *base.terms.items()), int(exponent))
        if key not in self._powers:
            half = self._power(base, exponent // 2)
            square = self.multiply(half, half)
            self._powers[key] = self.multiply(square, base) if exponent % 2 else square
        return self._powers[key]

    def _root_or_inverse(self, base: Expansion, exponent: Decimal) -> Expansion:
        if not base.terms or base.scale.holds_zero():
            raise Unreadable("it divides by zero, or takes a root of it")
        monomial = next(iter(base.terms))
        powers = [power * exponent for power in monomial]
        if len(base.terms) > 1 or any(monomial[4:8]) or any(abs(p - round(p)) > 0.001 for p in powers[:2]):
            raise Unreadable("only numbers and powers of ζ and r may be divided by or stand under a root")
        scale, quarter_turns = base.scale, monomial.imaginary * exponent
        if scale.middle < 0:
            scale, quarter_turns = scale.negated(), quarter_turns + 2 * exponent
        if quarter_turns % 1:
            raise Unreadable("it takes a root of a negative or imaginary number")
        sign, imaginary = divmod(int(quarter_turns) % 4, 2)
        raised = Monomial._make(map(round, powers))._replace(imaginary=imaginary)
        return _tidy(scale.to_the(exponent), {raised: UNIT.negated() if sign else UNIT})

    def _exponential(self, argument: Expansion) -> Expansion:
        result = _single()
        for monomial, ball in argument.coefficients().items():
            if abs(ball.middle) > 10 ** (limits.EXPONENT_DECADES + 1):
                raise Unreadable("the number in its exponential is too large")
            if monomial == Monomial(zeta_halves=2, r_halves=2):
                factor = _single(zeta_rate=round(-ball.middle * RATE_UNIT))
            elif monomial == Monomial(r_halves=2):
                is_zeta = self._zeta is not None and overlap(ball.negated(), self._zeta)
                rate = self._zeta.middle if self._zeta and is_zeta else -ball.middle
                factor = _single(rate=round(rate * RATE_UNIT))
            elif monomial.imaginary:
                angle = Expansion(ball, {monomial._replace(imaginary=0): UNIT})
                sine = self.multiply(_single(imaginary=1), self._trig("sin", angle))
                factor = self._sum([(False, self._trig("cos", angle)), (False, sine)])
            else:
                raise NotSlater("its exponential is not of the form exp(−ζr)")
            result = self.multiply(result, factor)
        return result

    def _trig(self, function: str, argument: Expansion) -> Expansion:
        if not argument.terms:
            return _single(UNIT if function == "cos" else Ball(ZERO))
        angle = {Monomial(theta=1): "theta", Monomial(phi=1): "phi"}.get(next(iter(argument.terms)))
        multiple = argument.scale.middle
        if angle is None or len(argument.terms) > 1 or abs(multiple) > limits.N or multiple % 1:
            raise Unreadable(f"{function} must be of theta or phi times a whole number up to {limits.N}")
        cosine, sine = (_single(UNIT, **{f"{name}_{angle}": 1}) for name in ("cos", "sin"))
        parts = []
        for coefficient, i, j in multiple_angle(abs(int(multiple)) * (1 if function == "cos" else -1)):
            scale, terms = self.multiply(self._power(cosine, Decimal(i)), self._power(sine, Decimal(j)))
            parts.append(
                (function == "sin" and multiple < 0, Expansion(scale.times(Ball.printed(coefficient)), terms))
            )
        return self._sum(parts)


_SYMBOLS: dict[str, dict[str, int]] = {
    "r": {"r_halves": 2},
    "theta": {"theta": 1},
    "phi": {"phi": 1},
    "I": {"imaginary": 1},
    "x": {"r_halves": 2, "sin_theta": 1, "cos_phi": 1},
    "y": {"r_halves": 2, "sin_theta": 1, "sin_phi": 1},
    "z": {"r_halves": 2, "cos_theta": 1},
}


def _number(value: Expansion, what: str) -> Decimal:
    if value.terms.keys() - {_CONSTANT}:
        raise Unreadable(f"{what} must be a plain number")
    if abs(value.scale.middle) > limits.POWER:
        raise Unreadable(f"{what} is larger than {limits.POWER}")
    return value.scale.middle if value.terms else ZERO
