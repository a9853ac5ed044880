"""A paper's table, derived afresh, with a mark on each row that the paper prints otherwise."""

from collections.abc import Collection, Sequence
from functools import cached_property

from stogs.notation.formulas import Convention
from stogs.notation.names import Name
from stogs.notation.nodes import symbol
from stogs.papers import CAVEAT, PAPERS
from stogs.reports.model import Cell
from stogs.tables.columns import QUANTUM_NUMBERS, Key
from stogs.wavefunctions.choice import Choice
from stogs.wavefunctions.selection import Subshell

_JEE_M = Key(symbol("m"), "r", lambda name: f"±{abs(name.m)}" if name.m else 0)
_JEE_DELTA = Key(symbol("delta"), "r", lambda name: 0 if not name.m else 1 if name.m > 0 else -1)
_DESIGNATION = Key("Designation", "l", lambda name: name)


class PaperChoice(Choice):
    def __init__(self, subshells: Sequence[Subshell], convention: Convention, paper: str) -> None:
        super().__init__(subshells, convention)
        self._name, self._paper = paper, PAPERS[paper]

    @cached_property
    def _is_comparable(self) -> bool:
        convention, paper = self.convention, self._paper
        same_functions = (convention.measure, convention.stage) == (paper.measure, paper.stage)
        return same_functions and convention.part == "full" and convention.angular != "complex"

    @cached_property
    def _differing(self) -> Collection[object]:
        if not self._is_comparable:
            return set()
        from stogs.auditing.api import audit

        shown = {(n, l, m) for n, l, ms in self.subshells if (n, l) in self._paper.subshells for m in ms}
        return {(row.n, row.l, row.m) for row in audit(self._name).rows if row.verdict != "match"} & shown

    def keys(self, narrow: bool) -> list[Key]:
        keys = dict(QUANTUM_NUMBERS[self.convention.part])
        if self._paper.has_delta:
            if "m" in keys and self.convention.angular != "complex":
                keys |= {"m": _JEE_M, "delta": _JEE_DELTA}
            keys = ({} if narrow else keys) | {"name": _DESIGNATION}
        if self._differing:
            keys["mark"] = Key("", "l", self._mark)
        return list(keys.values())

    def _mark(self, name: Name) -> Cell:
        return "†" if name[:3] in self._differing else ""

    def conventions(self) -> list[Cell]:
        return [*super().conventions(), f" Derived afresh, after {self._paper.citation}."]

    def notes(self, marks: bool = True) -> list[Cell]:
        notes = super().notes()
        if not marks:
            return notes
        if not self._is_comparable:
            notes.append("These are not the functions that the paper prints, so no row is compared with it.")
        elif self._differing:
            notes.append(
                f"† Differs from the paper as transcribed; stogs audit {self._name} says how. {CAVEAT}"
            )
        return notes
