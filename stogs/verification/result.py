"""Proof, from the formulas as printed, that orbitals are orthonormal and have the right nodes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, combinations_with_replacement, product
from typing import NamedTuple

import sympy

from stogs.notation.latex import LATEX
from stogs.notation.names import Name
from stogs.notation.nodes import Node
from stogs.notation.printer import SYMPY
from stogs.notation.symbolic import Expression
from stogs.notation.unicode import UNICODE
from stogs.progress import announce
from stogs.reading.formulas import Unreadable, read_formula
from stogs.reports.model import Cell, Column, Report, Row, Sheet, plain_sheet
from stogs.reports.result import Result
from stogs.verification.integrals import Integrator, Separated, radial_nodes

_FAILURES_SHOWN = 40


class Failure(NamedTuple):
    """`check` is overlap, norm, nodes or printing. `second` is empty but for an overlap."""

    check: str
    first: str
    second: str
    found: str
    expected: str


class Claims(NamedTuple):
    """With a tolerance the formulas are decimals, integrated at `precision` digits."""

    measure: str
    normalised: bool
    has_nodes: bool
    tolerance: str = "0"
    precision: int | None = None


def find_failures(rows: Sequence[tuple[Name, Node]], claims: Claims) -> Iterator[Failure]:
    integrator = Integrator(claims.measure, claims.precision)
    functions: list[tuple[Name, Separated]] = []
    for name, formula in rows:
        announce(f"reading back {name.ascii()}")
        try:
            function = _read_back(formula, integrator)
            yield from _own_failures(name, function, integrator, claims)
            functions.append((name, function))
        except Unreadable as error:
            yield Failure("printing", name.ascii(), "", str(error), "one readable formula")
    for (first, f), (second, g), angular in _pairs_not_parted_by_angles(functions, integrator):
        announce(f"overlaps of {first.ascii()}")
        overlap = f.constant * g.constant * angular * integrator.radial(f.radial, g.radial)
        if _is_off(overlap, claims):
            yield Failure("overlap", first.ascii(), second.ascii(), _text(overlap, claims), "0")


def _read_back(formula: Node, integrator: Integrator) -> Separated:
    first, *others = (integrator.separated(read_formula(p.write(formula))) for p in (SYMPY, LATEX, UNICODE))
    if any(other != first for other in others):
        raise Unreadable("its CSV, LaTeX and text forms differ")
    return first


def _own_failures(name: Name, f: Separated, integrator: Integrator, claims: Claims) -> Iterator[Failure]:
    norm = f.constant**2 * integrator.radial(f.radial, f.radial)
    # The flat measure leaves out an angle on which the function does not depend.
    for integral, factor in ((integrator.polar, f.polar), (integrator.azimuthal, f.azimuthal)):
        if claims.measure == "volume" or factor != 1:
            norm *= integral(factor, factor)
    if claims.normalised and _is_off(norm - 1, claims):
        yield Failure("norm", name.ascii(), "", _text(norm, claims), "1")
    if claims.has_nodes:
        found, expected = radial_nodes(f.radial), int(name.n or 0) - name.l - 1
        if found != expected:
            yield Failure("nodes", name.ascii(), "", str(found), str(expected))


_Function = tuple[Name, Separated]


def _pairs_not_parted_by_angles(
    functions: list[_Function], integrator: Integrator
) -> Iterator[tuple[_Function, _Function, Expression]]:
    """One vanishing angular integral settles every pair that shares those two factors."""
    groups: dict[Expression, dict[Expression, list[_Function]]] = defaultdict(lambda: defaultdict(list))
    for function in functions:
        groups[function[1].azimuthal][function[1].polar].append(function)
    for a, b in combinations_with_replacement(groups, 2):
        if (azimuthal := integrator.azimuthal(a, b)) == 0:
            continue
        for p, q in combinations_with_replacement(groups[a], 2) if a == b else product(groups[a], groups[b]):
            if (polar := integrator.polar(p, q)) == 0:
                continue
            left, right = groups[a][p], groups[b][q]
            for first, second in combinations(left, 2) if left is right else product(left, right):
                yield first, second, azimuthal * polar


def _is_off(difference: Expression, claims: Claims) -> bool:
    if claims.precision is not None:
        return bool(abs(sympy.N(difference, claims.precision)) > sympy.Float(claims.tolerance))
    return bool(difference != 0 and (difference.is_nonzero or sympy.simplify(difference) != 0))


def _text(value: Expression, claims: Claims) -> str:
    return str(value if claims.precision is None else sympy.N(value, 12))


@dataclass(frozen=True)
class Verification(Result):
    """How many of each thing were checked, and which failed. `tolerance` is 0 for exact formulas."""

    orbitals: int
    pairs: int
    norms: int
    node_counts: int
    failures: tuple[Failure, ...]
    tolerance: str
    _description: Cell = field(repr=False)
    _notes: Sequence[Cell] = field(repr=False)
    _command: str = field(repr=False)

    @property
    def passed(self) -> bool:
        return not self.failures

    def report(self, format: str) -> Report:
        report = Report("Verification", self._command)
        if format == "json":
            keys = ("passed", "orbitals", "pairs", "norms", "node_counts", "tolerance")
            failures = [failure._asdict() for failure in self.failures]
            return report._replace(data={key: getattr(self, key) for key in keys} | {"failures": failures})
        how = "exactly" if self.tolerance == "0" else f"within {self.tolerance}"
        checks = [
            ("printing", self.orbitals, "formulas", "the same in CSV, LaTeX and text"),
            ("overlap", self.pairs, "pairs", f"overlap 0, {how}"),
            ("norm", self.norms, "norms", f"1, {how}"),
            ("nodes", self.node_counts, "node counts", "n − l − 1 radial nodes"),
        ]
        rows = [(*check, sum(f.check == check[0] for f in self.failures)) for check in checks if check[1]]
        if format == "csv":
            counts = [(check, count, failed) for check, count, _, _, failed in rows]
            return report._replace(sheets=[plain_sheet("check,checked,failed", counts)])
        verdict = "Verified" if self.passed else "Failed"
        summary = Sheet(
            f"{verdict}: {self.orbitals:,} orbitals, read back from their printed formulas.",
            [Column("Checked"), Column("Failed", "r"), Column("Claim")],
            [Row([f"{count:,} {what}", f"{failed:,}", claim]) for _, count, what, claim, failed in rows],
            [self._description, *self._notes],
        )
        return report._replace(sheets=[summary, *self._failure_sheets()])

    def _failure_sheets(self) -> list[Sheet]:
        if self.passed:
            return []
        ordered = sorted(self.failures, key=lambda failure: failure.check == "nodes")
        hidden = len(ordered) - _FAILURES_SHOWN
        columns = [Column("Check"), Column("Orbitals"), Column("Expected"), Column("Found", wraps=True)]
        rows = [
            Row([f.check, f"⟨{f.first}|{f.second}⟩" if f.second else f.first, f.expected, f.found])
            for f in ordered[:_FAILURES_SHOWN]
        ]
        return [
            Sheet(
                "What failed.",
                columns,
                rows,
                [f"And {hidden:,} more: --format json lists all."] * (hidden > 0),
            )
        ]
