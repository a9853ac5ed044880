"""One printed row against the exact function."""

from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

from stogs.auditing.balls import UNIT, overlap, working_precision
from stogs.auditing.diagnosis import Fault, diagnose, recognised, zeta_power
from stogs.auditing.expansion import Expander, Expansion, NotSlater, factor_between
from stogs.auditing.norm import squared_norm
from stogs.limits import N
from stogs.notation import nodes
from stogs.notation.formulas import Convention, formula
from stogs.notation.names import Name
from stogs.notation.nodes import Node, Number
from stogs.reports.model import Cell


class Judgement(NamedTuple):
    faults: list[Fault]
    remarks: list[Cell]
    norm: Node | None = None


def exact_formula(name: Name, convention: Convention) -> Node:
    return formula(int(name.n or 0), name.l, name.m or 0, convention)


def _longest_number(*formulas: Node) -> int:
    numbers = (node.value for each in formulas for node in each.walk() if isinstance(node, Number))
    return max((len(Decimal(number).as_tuple().digits) for number in numbers), default=0)


def _coefficient_digits(node: Node) -> int:
    """The most significant digits that a decimal coefficient shows."""
    if isinstance(node, Number):
        return len(node.value.as_tuple().digits) if isinstance(node.value, Decimal) else 0
    if isinstance(node, nodes.Call) and node.function == "exp":
        return 0
    return max(map(_coefficient_digits, node.children()), default=0)


def _expanded(printed: Node, convention: Convention, exponents: Collection[str]) -> Expansion:
    return Expander(exponents, convention.zeta, _coefficient_digits(printed)).expand(printed)


def sign_between(printed: Node, name: Name, convention: Convention, exponents: Collection[str]) -> int:
    """1 if it is the exact function, −1 if it is its negative, and otherwise 0."""
    exact = exact_formula(name, convention)
    with working_precision(_longest_number(printed, exact)):
        try:
            theirs = _expanded(printed, convention, exponents)
        except NotSlater:
            return 0
        ratio = factor_between(theirs, Expander(zeta=convention.zeta).expand(exact))
        return (
            0 if ratio is None else 1 if overlap(ratio, UNIT) else -1 if overlap(ratio.negated(), UNIT) else 0
        )


def judge(printed: Node, name: Name, convention: Convention, exponents: Collection[str]) -> Judgement:
    """For a row that is known to differ."""
    exact = exact_formula(name, convention)
    with working_precision(_longest_number(printed, exact)):
        try:
            theirs = _expanded(printed, convention, exponents)
        except NotSlater as error:
            return Judgement([Fault("radial", [f"It is no Slater function: {error}."])], [])
        faults = diagnose(theirs, Expander(zeta=convention.zeta).expand(exact), exact)
        remarks = _other_row(theirs, name, convention)
        coefficients = squared_norm(theirs, name, convention.measure)
        if not coefficients:
            return Judgement(faults, remarks)
        terms = sorted(coefficients.items(), reverse=True)
        rounded = any(ball.is_rounded() for ball in theirs.coefficients().values())
        norm = nodes.Sum([(c < 0, recognised(abs(c), zeta_power(halves), rounded)) for halves, c in terms])
        return Judgement(faults, [*remarks, " Its squared norm is ", norm, "."], norm)


def _other_row(theirs: Expansion, name: Name, convention: Convention) -> list[Cell]:
    """Its powers tell which row it could be."""
    if not theirs.terms:
        return []
    n = None if name.n is None else max(monomial.r_halves for monomial in theirs.terms) // 2 + 1
    l = max(monomial.cos_theta + monomial.sin_theta for monomial in theirs.terms)
    size = max(monomial.cos_phi + monomial.sin_phi for monomial in theirs.terms)
    if name.m is None:
        l = min(monomial.r_halves for monomial in theirs.terms) // 2
    if not size <= l < (N if n is None else n) <= N:
        return []
    for m in [None] if name.m is None else {size, -size}:
        other = name._replace(n=n, l=l, m=m)
        if other == name:
            continue
        ratio = factor_between(
            theirs, Expander(zeta=convention.zeta).expand(exact_formula(other, convention))
        )
        if ratio is not None:
            multiple: list[Cell] = (
                []
                if overlap(ratio, UNIT)
                else [recognised(ratio.middle, rounded=ratio.is_rounded()), " times "]
            )
            numbers = ", ".join(str(number).replace("-", "−") for number in other[:3] if number is not None)
            return [" It is in fact ", *multiple, "the function of ", other, f" ({numbers})."]
    return []
