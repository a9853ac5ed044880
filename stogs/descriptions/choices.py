"""Titles, captions and notes that say which orbitals were chosen, and under which conventions."""

from itertools import combinations
from typing import TYPE_CHECKING

from stogs.notation.numbers import number_text
from stogs.notation.symbols import GREEK
from stogs.papers import PAPERS
from stogs.reports.model import Cell, prose
from stogs.wavefunctions.choice import Choice, has_basis

if TYPE_CHECKING:
    from stogs.wavefunctions.basis_choice import BasisChoice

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
_COMPLEX = "Complex harmonics with the Condon–Shortley sign."


def title(choice: Choice) -> str:
    part, whole = choice.convention.part, _STAGES[choice.convention.stage]
    return whole if part == "full" else f"{part.capitalize()} factors of {whole[0].lower()}{whole[1:]}"


def exponents(choice: Choice) -> str:
    """Those of a plot or a fit, in a few words."""
    if has_basis(choice):
        return "basis " + choice.basis.description().replace("$", "")
    return f"ζ = {number_text(choice.convention.zeta) if choice.convention.zeta else 1} bohr⁻¹"


def caption(choice: Choice) -> list[Cell]:
    convention = choice.convention
    sentences = ["."]
    if convention.part != "radial":
        sentences.append(_COMPLEX if convention.angular == "complex" else _REAL)
    if convention.digits:
        sentences.append(f"Coefficients are rounded to {convention.digits} significant digits.")
    origin = _basis_origin(choice) if has_basis(choice) else _one_zeta_origin(choice)
    words = [title(choice), *origin, *prose(" ".join(sentences))]
    if paper := choice.request.paper:
        words.append(f" Derived afresh, after {PAPERS[paper].citation}.")
    return words


def _one_zeta_origin(choice: Choice) -> list[Cell]:
    convention = choice.convention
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


def _basis_origin(choice: "BasisChoice") -> list[Cell]:
    origin: list[Cell] = [f" in the basis {choice.basis.description()}"]
    if choice.convention.stage == "slater":
        return origin
    if choice.method == "lowdin":
        return [*origin, ", by Löwdin's symmetric method, which does not depend on their order"]
    return [*origin, ", by Gram–Schmidt in the order given; another order gives other functions"]


def notes(choice: Choice) -> list[Cell]:
    return [FLAT_NOTE] if choice.convention.measure == "flat" else []


def definitions(choice: Choice) -> list[Cell]:
    """Of the names in the printed formulas of a symbolic basis."""
    if not has_basis(choice) or choice.form != "symbolic":
        return []
    lines: list[Cell] = []
    for l, block in choice.blocks.items():
        named = block.named
        count = 1 + max(choice.locate(name)[1] for name in choice.names() if name.l == l)
        lines += [[named.eta(i), " = ", named.eta(i, named=False)] for i in range(count)]
        if choice.convention.stage != "slater":
            pairs = combinations(range(count), 2)
            lines += [[named.overlap(i, j), " = ", named.overlap(i, j, named=False)] for i, j in pairs]
    return lines
