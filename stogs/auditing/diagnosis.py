"""How a printed function differs from the exact one, in a referee's words."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from stogs.auditing.balls import UNIT, ZERO, Ball, overlap
from stogs.auditing.expansion import RATE_UNIT, Expansion, Monomial, Terms, ratio_of
from stogs.maths.rounding import pi, significant
from stogs.notation import nodes
from stogs.notation.nodes import PHI, PI, THETA, Call, Node, Number, R, power
from stogs.reports.model import Cell

_ZETA, _COSINE, _SINE = nodes.symbol("zeta"), Call("cos", THETA), Call("sin", THETA)
_RADIAL = ("zeta_halves", "r_halves", "zeta_rate", "rate")
_POLAR = ("cos_theta", "sin_theta", "theta")
_AZIMUTHAL = ("cos_phi", "sin_phi", "imaginary", "phi")


class Fault(NamedTuple):
    """`factor` is constant, zeta power, radial, polar, azimuthal or form."""

    factor: str
    words: list[Cell]


def recognised(value: Decimal, factors: tuple[Node, ...] = (), rounded: bool = False) -> Node:
    """A small fraction, perhaps with a power of π. Failing that, or if it comes from decimals, six digits."""
    size = abs(value)
    for pi_power in (0, 1, -1, 2, -2) if abs(size.adjusted()) < 30 and not rounded else ():
        rest = Fraction(size / pi(60) ** pi_power)
        simple = rest.limit_denominator(10**6)
        if abs(rest - simple) <= rest / 10**30:
            top = nodes.term(simple.numerator, power(PI, max(pi_power, 0)) + factors)
            bottom = nodes.term(simple.denominator, power(PI, max(-pi_power, 0)))
            return nodes.signed(top if bottom is nodes.ONE else nodes.Quotient(top, bottom), value < 0)
    return nodes.signed(nodes.term(significant(size, 6).normalize(), factors), value < 0)


def zeta_power(halves: int) -> tuple[Node, ...]:
    return power(_ZETA, Fraction(halves, 2))


def diagnose(printed: Expansion, exact: Expansion, exact_formula: Node) -> list[Fault]:
    if not printed.terms:
        return [Fault("constant", ["The formula is zero."])]
    faults = []
    if all(m.imaginary for m in printed.terms) and not any(m.imaginary for m in exact.terms):
        faults.append(Fault("constant", ["The constant is imaginary, as from a negative radicand."]))
        printed = printed._replace(terms={m._replace(imaginary=0): ball for m, ball in printed.terms.items()})
    theirs, ours = (_factors(function.terms) for function in (printed, exact))
    if len(printed.terms) != len(theirs[0]) * len(theirs[1]) * len(theirs[2]):
        return [
            *faults,
            Fault("form", ["It is not a product of radial and angular factors: are brackets missing?"]),
        ]
    radial_faults, zeta_shift, r_shift = _radial_faults(
        theirs[0], ours[0], exact_formula, exact.scale.over(printed.scale)
    )
    faults += radial_faults
    if ratio_of(theirs[1], ours[1]) is None:
        faults.append(Fault("polar", _polar_words(theirs[1], ours[1], exact_formula)))
    if ratio_of(theirs[2], ours[2]) is None:
        faults.append(Fault("azimuthal", _should_be("azimuthal", exact_formula, "phi")))
    shifted = {
        m._replace(zeta_halves=m.zeta_halves - zeta_shift, r_halves=m.r_halves - r_shift): ball
        for m, ball in printed.terms.items()
    }
    if ratio := ratio_of(shifted, exact.terms):
        faults += _constant_faults(ratio.times(printed.scale).over(exact.scale))
    return faults or [Fault("form", ["Its terms do not combine into the exact function."])]


def _factors(terms: Terms) -> list[dict[Monomial, Ball]]:
    """The radial, polar and azimuthal factors, each up to a constant, if the function has them."""
    pivot = max(terms)
    factors = []
    for fields in (_RADIAL, _POLAR, _AZIMUTHAL):
        own = {field: getattr(pivot, field) for field in fields}
        factors.append(
            {
                Monomial(**{field: getattr(monomial, field) for field in fields}): ball
                for monomial, ball in terms.items()
                if monomial._replace(**own) == pivot
            }
        )
    return factors


def _constant_faults(ratio: Ball) -> Iterator[Fault]:
    if ratio.middle < 0:
        yield Fault("constant", ["The sign is reversed."])
        ratio = ratio.negated()
    if not overlap(ratio, UNIT):
        square = recognised(ratio.middle**2, rounded=ratio.is_rounded())
        yield Fault("constant", ["The constant is off: (printed/exact)² = ", square, "."])


def _radial_faults(
    theirs: Terms, ours: Terms, exact_formula: Node, right_scale: Ball
) -> tuple[list[Fault], int, int]:
    """The faults, and by how many halves the powers of ζ and of r are too high."""
    faults = []
    top, exact_top = (max(terms, key=lambda monomial: monomial.r_halves) for terms in (theirs, ours))
    if any(monomial[2:4] != exact_top[2:4] for monomial in theirs):
        words: list[Cell] = ["The exponential is missing."]
        if any(top[2:4]):
            rate = recognised(
                -Decimal(top.zeta_rate or top.rate) / RATE_UNIT,
                (_ZETA, R) if top.zeta_rate else (R,),
                rounded=bool((top.zeta_rate or top.rate) * 3600 % RATE_UNIT > 3600),
            )
            words = ["The exponential is wrong: it reads ", Call("exp", rate), "."]
        faults.append(Fault("radial", words))

    def moved(zeta_halves: int, r_halves: int) -> dict[Monomial, Ball]:
        return {
            Monomial(m.zeta_halves - zeta_halves, m.r_halves - r_halves, *exact_top[2:4]): ball
            for m, ball in theirs.items()
        }

    zeta_shift, r_shift = top.zeta_halves - exact_top.zeta_halves, top.r_halves - exact_top.r_halves
    if ratio_of(moved(zeta_shift, r_shift), ours) is None:
        # The term without ζr is the one that fixes ζ's power.
        zeta_shift = min(m.zeta_halves for m in theirs) - min(m.zeta_halves for m in ours)
        lowest = min(ours)

        def term(monomial: Monomial) -> tuple[Node, ...]:
            r_power = Fraction(monomial.r_halves - lowest.r_halves, 2)
            return zeta_power(monomial.zeta_halves - lowest.zeta_halves) + power(R, r_power)

        details = _wrong_coefficients("radial", moved(zeta_shift, 0), ours, term, right_scale)
        return [*faults, Fault("radial", details or _should_be("radial", exact_formula, "r"))], 0, 0
    if r_shift:
        factor = nodes.product(power(R, Fraction(abs(r_shift), 2)))
        faults.append(
            Fault("radial", ["A factor ", factor, " is missing." if r_shift < 0 else " is surplus."])
        )
    if zeta_shift:
        direction = "high" if zeta_shift > 0 else "low"
        words = ["The power of ", _ZETA, f" is too {direction} by {Fraction(abs(zeta_shift), 2)}."]
        faults.append(Fault("zeta power", words))
    return faults, zeta_shift, r_shift


def _polar_words(theirs: Terms, ours: Terms, exact_formula: Node) -> list[Cell]:
    if theirs.keys() == {Monomial()}:
        return ["The polar factor ", _factor_in(exact_formula, "theta"), " is missing."]
    (sines, rest), (exact_sines, exact_rest) = _without_sines(theirs), _without_sines(ours)
    if sines != exact_sines and ratio_of(rest, exact_rest):
        found, wanted = (nodes.product(power(_SINE, count)) for count in (sines, exact_sines))
        return ["The polar factor has ", found, " for ", wanted, "."]
    details = sines == exact_sines and _wrong_coefficients(
        "polar", rest, exact_rest, lambda monomial: power(_COSINE, monomial.cos_theta)
    )
    return details or _should_be("polar", exact_formula, "theta")


def _without_sines(terms: Terms) -> tuple[int, Terms]:
    """The power of sin θ that divides a polar factor, and the polynomial in cos θ that is left."""
    parities = {monomial.sin_theta for monomial in terms}
    degree = max(monomial.cos_theta for monomial in terms)
    if len(parities) > 1 or degree > 1000 or any(monomial.theta for monomial in terms):
        return 0, terms
    sines = parities.pop()
    series = [terms.get(Monomial(cos_theta=j, sin_theta=sines), Ball(ZERO)) for j in range(degree + 1)]
    while len(series) > 2:
        quotient = series[:2]  # of the division by 1 − cos²θ
        for ball in series[2:]:
            quotient.append(ball.plus(quotient[-2]))
        if not (quotient[-1].holds_zero() and quotient[-2].holds_zero()):
            break
        sines, series = sines + 2, quotient[:-2]
    return sines, {Monomial(cos_theta=j): ball for j, ball in enumerate(series) if not ball.holds_zero()}


def _wrong_coefficients(
    factor: str,
    theirs: Terms,
    ours: Terms,
    term: Callable[[Monomial], tuple[Node, ...]],
    right_scale: Ball | None = None,
) -> list[Cell]:
    """On the scale at which most coefficients are right. Nothing, if fewer than half are."""
    content = gcd(*(round(ball.middle) for ball in ours.values())) * (1 if ours[max(ours)].middle > 0 else -1)
    ours = {monomial: Ball(ball.middle / content) for monomial, ball in ours.items()}
    ratios = [
        theirs[m].over(ours[m])
        for m in sorted(ours, reverse=True)
        if m in theirs and not theirs[m].holds_zero()
    ]
    if not ratios:
        return []
    # Among equals, the scale at which the constant is right too.
    likeliest = [right_scale.times(Ball(Decimal(content)))] if right_scale else []
    scale = max(likeliest + ratios, key=lambda ratio: sum(overlap(ratio, other) for other in ratios))
    # Decimals are quoted as printed, and exact numbers on the scale of the exact polynomial.
    rounded = any(ball.is_rounded() for ball in theirs.values())
    unit = scale.middle / content if rounded else 1
    scaled = {monomial: ball.over(scale) for monomial, ball in theirs.items()}
    wrong = [
        m
        for m in scaled.keys() | ours.keys()
        if m not in scaled or m not in ours or not overlap(scaled[m], ours[m])
    ]
    found, wanted = ([m for m in sorted(wrong, reverse=True) if m in side] for side in (scaled, ours))
    if not found or not wanted or 2 * len(wanted) > len(ours):
        return []

    def written(monomials: list[Monomial], terms: Terms) -> Node:
        values = {monomial: terms[monomial].middle * unit for monomial in monomials}
        return nodes.Sum(
            [(value < 0, recognised(abs(value), term(m), rounded)) for m, value in values.items()]
        )

    return [f"The {factor} polynomial has ", written(found, scaled), " for ", written(wanted, ours), "."]


def _should_be(factor: str, exact_formula: Node, variable: str) -> list[Cell]:
    wanted = _factor_in(exact_formula, variable)
    if isinstance(wanted, Number):
        return ["It should not depend on ", {"r": R, "theta": THETA, "phi": PHI}[variable], "."]
    return [f"The {factor} factor is not a multiple of ", wanted, "."]


def _factor_in(formula: Node, variable: str) -> Node:
    while isinstance(formula, nodes.Sum) and len(formula.terms) == 1:
        formula = formula.terms[0][1]
    factors = formula.factors if isinstance(formula, nodes.Product) else [formula]
    return nodes.product([factor for factor in factors if variable in factor.symbols()], spaced=True)
