"""A set of orbitals that a user chose, and what a table has to say about it."""

from collections.abc import Iterator, Sequence
from typing import Any

from stogs.errors import warn
from stogs.notation.formulas import Convention
from stogs.notation.names import Name
from stogs.notation.numbers import number_text
from stogs.notation.symbols import GREEK
from stogs.reports.model import Cell, prose
from stogs.tables.columns import NAME, QUANTUM_NUMBERS, Key
from stogs.wavefunctions.orbital import Orbital
from stogs.wavefunctions.selection import Subshell

FLAT_NOTE = "These functions belong to the flat measure: they are not orthonormal in space."
_STAGES = {
    "orthonormal": "Orthonormal Slater-type orbitals",
    "orthogonal": "Orthogonal, not normalised, Slater-type orbitals",
    "slater": "Normalised, not orthogonal, Slater functions",
}
_MEASURES = {"volume": "the volume element $r² sin θ dr dθ dφ$", "flat": "the flat measure $dr dθ dφ$"}
_REAL = (
    "Real harmonics without the Condon–Shortley sign: $m > 0$ goes with $cos mφ$, $m < 0$ with $sin |m|φ$."
)
_HARMONICS = {
    "real": _REAL,
    "cartesian": _REAL,
    "complex": "Complex harmonics with the Condon–Shortley sign.",
}


class Choice:
    """Orbitals with one exponent. They are derived only as they are iterated over."""

    def __init__(self, subshells: Sequence[Subshell], convention: Convention) -> None:
        self.subshells, self.convention = subshells, convention
        # The arguments and options that make this choice on the command line.
        self.arguments: list[str] = []
        self.options: dict[str, Any] = {}

    def names(self) -> Iterator[Name]:
        is_complex, part = self.convention.angular == "complex", self.convention.part
        if part == "full":
            return (Name(n, l, m, is_complex) for n, l, ms in self.subshells for m in ms)
        if part == "radial":
            return iter(dict.fromkeys(Name(n, l) for n, l, _ in self.subshells))
        distinct = {(l, tuple(ms)): None for _, l, ms in self.subshells}
        return iter(dict.fromkeys(Name(None, l, m, is_complex) for l, ms in distinct for m in ms))

    def __iter__(self) -> Iterator[Orbital]:
        return (Orbital(name, self.convention) for name in self.names())

    def widest_names(self) -> list[Name]:
        """Enough names to size the columns by, without going through them all."""
        part, is_complex = self.convention.part, self.convention.angular == "complex"
        highest = max(subshell.n for subshell in self.subshells)
        shapes = {(l, m) for _, l, ms in self.subshells if l < 4 for m in ms}
        shapes.update({(l, ms[-1]) for _, l, ms in self.subshells})
        return [
            Name(None if part == "angular" else highest, l, None if part == "radial" else m, is_complex)
            for l, m in shapes
        ]

    def keys(self, narrow: bool) -> list[Key]:
        """The name tells n, l and m, so a narrow table can do without them."""
        return [NAME] if narrow else [*QUANTUM_NUMBERS[self.convention.part].values(), NAME]

    def title(self) -> str:
        part, title = self.convention.part, _STAGES[self.convention.stage]
        return title if part == "full" else f"{part.capitalize()} factors of {title[0].lower()}{title[1:]}"

    def exponents(self) -> str:
        """Those of a plot, in a few words."""
        return f"ζ = {number_text(self.convention.zeta) if self.convention.zeta else 1} bohr⁻¹"

    def conventions(self) -> list[Cell]:
        convention = self.convention
        sentences = ["."]
        if convention.part != "radial":
            sentences.append(_HARMONICS[convention.angular])
        if convention.digits:
            sentences.append(f"Coefficients are rounded to {convention.digits} significant digits.")
        return [self.title(), *self._origin(), *prose(" ".join(sentences))]

    def _origin(self) -> list[Cell]:
        convention = self.convention
        if convention.part == "angular":
            return prose(f", under {_MEASURES[convention.measure]}")
        value = "" if convention.zeta is None else f" = {number_text(convention.zeta)}"
        exponent = f" with one exponent ${GREEK.get(convention.symbol, convention.symbol)}{value}$"
        if convention.stage == "slater":
            return prose(exponent)
        return prose(
            f"{exponent}, by Gram–Schmidt in rising $n$ under {_MEASURES[convention.measure]}."
            " The highest power of $r$ has a positive coefficient"
        )

    def group(self, name: Name) -> object:
        """A rule is drawn wherever this changes from one row to the next."""
        return name.l if name.n is None else name.n

    def notes(self, marks: bool = True) -> list[Cell]:
        """`marks` is false where the rows carry no marks or names that need explaining."""
        return [FLAT_NOTE] if self.convention.measure == "flat" else []

    def warn_of_rounding(
        self, orbitals: Iterator[Orbital], digits: int, advice: str, in_code: bool = False
    ) -> Iterator[Orbital]:
        """Pass the orbitals on, with one warning at the first that loses over half of `digits`."""
        for orbital in orbitals:
            lost = self.digits_lost(orbital, in_code)
            if lost > max(digits / 2, 2):
                warn(f"{orbital.label} loses {lost:.0f} of {digits} digits as its terms cancel {advice}")
                yield orbital
                break
            yield orbital
        yield from orbitals

    def digits_lost(self, orbital: Orbital, in_code: bool) -> float:
        from stogs.maths.cancellation import polar_digits_lost, radial_digits_lost

        lost = 0.0
        if orbital.n is not None and self.convention.stage != "slater":
            lost += radial_digits_lost(int(orbital.n), orbital.l, self.convention.measure)
        # Only code rounds the angular polynomial; a table keeps its integers.
        if orbital.m is not None and in_code:
            lost += polar_digits_lost(orbital.l, orbital.m)
        return lost
