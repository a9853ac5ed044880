"""What `verify` checked and what failed, as data and as a report."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from stogs.reports.model import Cell, Column, Report, Row, Sheet, plain_sheet
from stogs.reports.result import Result
from stogs.verification.checks import Failure

_FAILURES_SHOWN = 40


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
    equations: int = 0
    _weight: str = field(default="", repr=False)

    @property
    def passed(self) -> bool:
        return not self.failures

    def report(self, format: str) -> Report:
        report = Report("Verification", self._command)
        if format == "json":
            keys = (
                "passed",
                "orbitals",
                "pairs",
                "norms",
                "node_counts",
                "tolerance",
                *["equations"] * bool(self.equations),
            )
            failures = [failure._asdict() for failure in self.failures]
            return report._replace(data={key: getattr(self, key) for key in keys} | {"failures": failures})
        how = "exactly" if self.tolerance == "0" else f"within {self.tolerance}"
        checks = [
            ("printing", self.orbitals, "formulas", "the same in CSV, LaTeX and text"),
            ("overlap", self.pairs, "pairs", f"overlap 0{self._weight}, {how}"),
            ("norm", self.norms, "norms", f"1, {how}"),
            ("nodes", self.node_counts, "node counts", "n − l − 1 radial nodes"),
            ("equation", self.equations, "equations", "Schrödinger's, with E = −Z²/2n²"),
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
