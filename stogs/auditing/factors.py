"""A function as constant · radial · polar · azimuthal factor, each as nearly as possible as it is printed."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from stogs.auditing.balls import UNIT, Ball
from stogs.auditing.expansion import Expander, Expansion, Monomial, Terms
from stogs.notation import nodes
from stogs.notation.nodes import Node, Product, Quotient, Sum

_FIELDS = {
    "r": ("zeta_halves", "r_halves", "zeta_rate", "rate"),
    "theta": ("cos_theta", "sin_theta", "theta"),
    "phi": ("cos_phi", "sin_phi", "imaginary", "phi"),
}


class Factored(NamedTuple):
    """`outside` is what stands before the radial polynomial's bracket, and is None unless the factors are
    printed apart. The radial factor holds every power of ζ."""

    constant: Ball
    radial: Terms
    polar: Terms
    azimuthal: Terms
    outside: Monomial | None


def factors_of(node: Node) -> Iterator[Node]:
    if isinstance(node, Product):
        yield from (factor for child in node.factors for factor in factors_of(child))
    elif isinstance(node, Quotient):
        yield from factors_of(node.top)
        yield from (Quotient(nodes.ONE, factor) for factor in factors_of(node.bottom))
    elif isinstance(node, Sum) and len(node.terms) == 1:
        yield nodes.signed(nodes.ONE, node.terms[0][0])
        yield from factors_of(node.terms[0][1])
    else:
        yield node


def factored(node: Node, whole: Expansion, expander: Expander) -> Factored | None:
    """None if it is no such product."""
    groups: dict[str, list[Node]] = defaultdict(list)
    for factor in factors_of(node):
        variables = factor.symbols() & {*_FIELDS, "x", "y", "z"}
        groups[
            "mixed" if len(variables) > 1 or variables & set("xyz") else min(variables, default="r")
        ].append(factor)
    radial, polar, azimuthal = (expander.expand(nodes.product(groups[variable])) for variable in _FIELDS)
    if groups["mixed"] or any(monomial.imaginary for monomial in radial.terms):
        return _sliced(whole)
    bare = expander.expand(nodes.product([factor for factor in groups["r"] if not _is_bracket(factor)]))
    outside = next(iter(bare.terms)) if len(bare.terms) == 1 else Monomial()
    return Factored(radial.scale, radial.terms, polar.coefficients(), azimuthal.coefficients(), outside)


def _is_bracket(factor: Node) -> bool:
    return isinstance(factor, Sum) and len(factor.terms) > 1


def _sliced(whole: Expansion) -> Factored | None:
    """Each factor is a line of terms through the highest one."""
    pivot = max(whole.terms)
    factors = []
    for fields in _FIELDS.values():
        own = {field: getattr(pivot, field) for field in fields}
        factors.append(
            {
                Monomial(**{field: getattr(monomial, field) for field in fields}): ball
                for monomial, ball in whole.terms.items()
                if monomial._replace(**own) == pivot
            }
        )
    if (
        len(whole.terms) != len(factors[0]) * len(factors[1]) * len(factors[2])
        or whole.terms[pivot].holds_zero()
    ):
        return None
    twice_more = UNIT.over(whole.terms[pivot].times(whole.terms[pivot]))
    return Factored(whole.scale.times(twice_more), factors[0], factors[1], factors[2], None)
