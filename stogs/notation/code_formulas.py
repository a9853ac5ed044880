"""The one-ζ formulas for double precision: no number overflows, and no sum cancels, at any n."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from stogs.maths import cancellation
from stogs.maths.recurrence import Recurrence, polar_recurrence, radial_recurrence
from stogs.maths.rounding import DOUBLE_DIGITS, context, rounded_multiples
from stogs.maths.surd import Surd
from stogs.notation import nodes
from stogs.notation.formulas import (
    Convention,
    Factors,
    absorbed_power,
    angular_part,
    azimuthal,
    with_constant,
)
from stogs.notation.nodes import THETA, Call, Node, Number, Power, Quotient, R, Sum, X, Y, Z, power

T = nodes.symbol("t")  # ζr
_ZETA = nodes.symbol("zeta")
_DECAY = Call("exp", nodes.signed(T, True))
_PLAIN_DECADES = 100
_TOLERABLE_LOSS = 5.6  # of a double's 15.6 digits, which leaves 1e-10 of the peak
_WORKING = context(DOUBLE_DIGITS + 8)
Steps = list[tuple[nodes.Symbol, Node]]


class Program(NamedTuple):
    """Assignments in their order, and the result."""

    steps: Steps
    result: Node


def program(n: int, l: int, m: int, convention: Convention) -> Program:
    """The formula as it is printed, or else, where its terms would cancel, the recurrences."""
    has_radial = convention.part != "angular"
    lost = cancellation.radial_lost_of_peak(convention.radial_factor(n, l)) if has_radial else 0
    if lost <= _TOLERABLE_LOSS and not angular_cancels(l, m, convention):
        return Program([], _power_series(n, l, m, convention))
    radial_steps, radial = _radial_program(n, l, convention) if has_radial else ([], ())
    angular_steps, angular = angular_program(l, m, convention)
    return Program(radial_steps + angular_steps, nodes.product(radial + angular))


def angular_cancels(l: int, m: int, convention: Convention) -> bool:
    if convention.part == "radial":
        return False
    is_expanded = (convention.angular, convention.trig) == ("real", "expanded")
    if (is_expanded or convention.angular == "cartesian") and (
        cancellation.expanded_lost_of_peak(abs(m)) > _TOLERABLE_LOSS
    ):
        return True
    return cancellation.polar_lost_of_peak(convention.angular_factor(l, m), abs(m)) > _TOLERABLE_LOSS


def _radial_program(n: int, l: int, convention: Convention) -> tuple[Steps, Factors]:
    factor = convention.radial_factor(n, l)
    recurrence = radial_recurrence(factor.order, len(factor.coefficients))
    lowest = factor.power - absorbed_power(l, convention)
    size = _first_value(factor.constant, factor.coefficients[-1], recurrence)
    first = nodes.term(size.copy_abs(), (*power(T, lowest), _DECAY))
    if lowest > 1:  # c t^k e^(−t) as (c^(1/k) t e^(−t/k))^k
        decay = Call("exp", nodes.signed(Quotient(T, Number(lowest)), True))
        first = Power(nodes.term(_root(size.copy_abs(), lowest), (T, decay)), Number(lowest))
    steps = _unrolled("p", [nodes.signed(first, size < 0)], _rules(recurrence, T, ()))
    return steps, (*power(_ZETA, Fraction(factor.zeta_halves, 2) - lowest), steps[-1][0])


def angular_program(l: int, m: int, convention: Convention) -> tuple[Steps, Factors]:
    if convention.part == "radial":
        return [], ()
    factor = convention.angular_factor(l, m)
    recurrence = polar_recurrence(l, abs(m), convention.stage, convention.measure)
    size = _first_value(factor.constant, factor.coefficients[-1], recurrence)
    if convention.angular != "cartesian":
        first = nodes.polynomial([(size, power(Call("sin", THETA), abs(m)))])
        steps = _unrolled("u", [first], _rules(recurrence, Call("cos", THETA), ()))
        return steps, (
            *power(R, l * convention.solid),
            steps[-1][0],
            *azimuthal(m, convention.angular, "multiple")[1],
        )
    # (r sin θ)^m cos mφ and (r sin θ)^m sin mφ both obey w_(m+1) = 2x w_m − (x² + y²) w_(m−1).
    starts: list[Node] = [nodes.ONE] if m == 0 else [nodes.ONE, X] if m > 0 else [Number(0), Y]
    rule = _Rule((Number(2), X), (nodes.polynomial((1, power(axis, 2)) for axis in (X, Y)),), None)
    steps = _unrolled("w", starts, [rule] * (abs(m) - 1))
    steps += _unrolled("u", [nodes.polynomial([(size, (steps[-1][0],))])], _rules(recurrence, Z, power(R, 2)))
    last = steps[-1][0]
    is_on_sphere = convention.part == "angular" and not convention.solid
    return steps, (Quotient(last, *power(R, l)) if is_on_sphere else last,)


class _Rule(NamedTuple):
    """next = (on_last · last − on_earlier · earlier) / divisor."""

    on_last: Factors
    on_earlier: Factors
    divisor: Node | None


def _rules(recurrence: Recurrence, x: Node, squared_radius: Factors) -> Iterable[_Rule]:
    for shift, (scale, next_scale) in recurrence.steps():
        shifted = Sum([(False, x), (True, Number(Decimal.from_float(shift)))]) if shift else x
        yield _Rule(
            (shifted,),
            (Number(Decimal.from_float(scale)), *squared_radius),
            Number(Decimal.from_float(next_scale)),
        )


def _unrolled(letter: str, starts: list[Node], rules: Iterable[_Rule]) -> Steps:
    steps = [(nodes.symbol(letter, str(k)), start) for k, start in enumerate(starts)]
    for on_last, on_earlier, divisor in rules:
        value: Node = nodes.Product((*on_last, steps[-1][0]))
        if len(steps) > 1:
            value = Sum([(False, value), (True, nodes.Product((*on_earlier, steps[-2][0])))])
        steps.append((nodes.symbol(letter, str(len(steps))), Quotient(value, divisor) if divisor else value))
    return steps


def _first_value(constant: Surd, highest: int, recurrence: Recurrence) -> Decimal:
    """The p₀ from which the recurrence arrives at this multiple of the polynomial."""
    value = rounded_multiples(constant, [highest], _WORKING.prec)[0]
    for scale in recurrence.scales[1:]:
        value = _WORKING.multiply(value, Decimal.from_float(scale))
    return value


def _root(number: Decimal, degree: int) -> Decimal:
    return _WORKING.exp(_WORKING.divide(_WORKING.ln(number), degree))


def _power_series(n: int, l: int, m: int, convention: Convention) -> Node:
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
    return Power(nodes.term(_root(coefficient, exponent), (T,)), Number(exponent))
