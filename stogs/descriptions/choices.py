"""Titles, captions and notes that say which orbitals were chosen, and under which conventions."""

from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING

from stogs.notation.formulas import Convention
from stogs.notation.numbers import number_text
from stogs.notation.symbols import GREEK
from stogs.notation.unicode import UNICODE
from stogs.papers import PAPERS
from stogs.reports.model import Cell, Tex, prose
from stogs.wavefunctions.choice import Choice, has_basis

if TYPE_CHECKING:
    from stogs.wavefunctions.basis_choice import BasisChoice

FLAT_NOTE = "These functions belong to the flat measure: they are not orthonormal in space."
_STAGES = {
    "orthonormal": "orthonormal Slater-type orbitals",
    "orthogonal": "orthogonal, not normalised, Slater-type orbitals",
    "slater": "normalised, not orthogonal, Slater functions",
}
_MEASURES = {"volume": "the volume element $r² sin θ dr dθ dφ$", "flat": "the flat measure $dr dθ dφ$"}
_AZIMUTHS = "$m > 0$ goes with $cos mφ$, $m < 0$ with $sin |m|φ$"
_ORDERS = {
    "alternating": "Rows run through $m = 0, 1, −1, 2, −2$ and so on.",
    "rising": "Rows run from $m = −l$ to $l$.",
    "pyscf": "Rows run from $m = −l$ to $l$, but through $x$, $y$, $z$ for $l = 1$, as in PySCF.",
}


def title(choice: Choice) -> str:
    convention = choice.convention
    if convention.solid:
        return "Regular solid harmonics"
    family = convention.family
    whole = _STAGES[convention.stage] if family.has_stages else family.title
    if convention.part == "full":
        return whole[0].upper() + whole[1:]
    return f"{convention.part.capitalize()} factors of {whole}"


def exponents(choice: Choice) -> str:
    """Those of a plot or a fit, in a few words."""
    if has_basis(choice):
        return "basis " + choice.basis.description().replace("$", "")
    value = number_text(choice.convention.zeta or Fraction(1))
    return f"Z = {value}" if choice.convention.family.has_charge else f"ζ = {value} bohr⁻¹"


def caption(choice: Choice) -> list[Cell]:
    convention = choice.convention
    sentences = ["."]
    if convention.part != "radial":
        sentences.append(_harmonics(convention))
    if choice.request.order:
        sentences.append(_ORDERS[choice.request.order])
    if convention.digits:
        sentences.append(f"Coefficients are rounded to {convention.digits} significant digits.")
    origin = _basis_origin(choice) if has_basis(choice) else _one_zeta_origin(convention)
    words = [title(choice), *origin, *prose(" ".join(sentences)), *_variable(convention)]
    if paper := choice.request.paper:
        words.append(f" Derived afresh, after {PAPERS[paper].citation}.")
    return words


def further_conventions(choice: Choice) -> dict[str, object]:
    """For JSON, once any of them has been chosen."""
    request, convention = choice.request, choice.convention
    if not any((request.family, request.variable, request.a0, request.phase, request.order, request.solid)):
        return {}
    return {
        "family": convention.family.name,
        "charge": request.charge and str(request.charge),
        "variable": convention.variable,
        "a0": convention.a0,
        "phase": "condon-shortley" if convention.has_condon_shortley else "none",
        "order": request.order or "alternating",
        "solid": convention.solid,
    }


def _harmonics(convention: Convention) -> str:
    sign = f"{'with' if convention.has_condon_shortley else 'without'} the Condon–Shortley sign"
    if convention.angular == "complex":
        return f"Complex harmonics {sign}."
    return f"Real harmonics {sign}: {_AZIMUTHS}."


def _variable(convention: Convention) -> list[Cell]:
    words: list[Cell] = []
    if convention.variable != "r":
        from stogs.notation.textbook import definition

        text = UNICODE.write(definition(convention))
        words = prose(f" Here ${GREEK[convention.variable]} = {text}$.")
    if convention.a0:
        return [*words, *prose(" The Bohr radius is $a₀$.")]
    return [*words, " Units are atomic."] if words or convention.family.has_charge else words


def _one_zeta_origin(convention: Convention) -> list[Cell]:
    family = convention.family
    if convention.solid:
        return [", ", Tex(r"\sqrt{4\pi/(2l+1)}\,r^l", "√(4π/(2l + 1)) r^l"), " times the spherical ones"]
    if convention.part == "angular":
        return prose(f", under {_MEASURES[convention.measure]}")
    value = "" if convention.zeta is None else f" = {number_text(convention.zeta)}"
    symbol = f"${GREEK.get(convention.symbol, convention.symbol)}{value}$"
    exponent = f" of nuclear charge {symbol}" if family.has_charge else f" with one exponent {symbol}"
    if family.origin:
        return prose(f"{exponent}, {family.origin}")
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
