"""The options that choose orbitals, checked and turned into a Choice."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypedDict

from stogs import limits
from stogs.errors import StogsError, one_of, refuse_options
from stogs.maths.radial import MEASURES, STAGES
from stogs.maths.rounding import DOUBLE_DIGITS
from stogs.notation.formulas import ANGULAR_FORMS, PARTS, TRIG_FORMS, Convention
from stogs.notation.names import Name
from stogs.notation.numbers import read_count, read_exponent
from stogs.notation.symbols import exponent_name
from stogs.papers import PAPERS
from stogs.reports.formats import CODE_FORMATS, FORMATS
from stogs.tables.paper_choice import PaperChoice
from stogs.wavefunctions.choice import Choice
from stogs.wavefunctions.selection import Filter, Range, named_subshells, range_text, read_names

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from stogs.bases.sources import Sources

Exponent = int | float | Fraction | str


class FunctionOptions(TypedDict, total=False):
    stage: str | None
    measure: str | None
    zeta: Exponent | None
    angular: str | None
    trig: str | None
    part: str | None
    digits: int | str | None
    symbol: str | None


class ChoiceOptions(FunctionOptions, total=False):
    n: Range | None
    l: Range | None
    m: Range | None
    paper: str | None
    basis: "Sources | None"
    method: str | None
    exact: bool


WORDS = {
    "stage": STAGES,
    "measure": MEASURES,
    "angular": ANGULAR_FORMS,
    "trig": TRIG_FORMS,
    "part": PARTS,
    "paper": PAPERS,
    "method": ("gram-schmidt", "lowdin"),
}


def choose(words: Sequence[str], format: str = "csv", /, **options: "Unpack[ChoiceOptions]") -> Choice:
    """The format sets two defaults: a paper's symbol is only for reading, and code needs every digit."""
    given = _checked(dict(options))
    names = list(read_names(words))
    ranges = Filter(options.get("n"), options.get("l"), options.get("m"))
    if names:
        refuse_options("where orbitals are named", n=ranges.n, l=ranges.l, m=ranges.m)
    paper = PAPERS.get(given.get("paper", ""))
    convention = Convention()
    if paper:
        symbol = paper.symbol if FORMATS[format].for_reading else "zeta"
        convention = Convention(paper.stage, paper.measure, trig="expanded", symbol=symbol)
    convention = convention._replace(**{key: given[key] for key in Convention._fields if key in given})
    _refuse_what_cannot_apply(convention, given)
    if convention.angular == "complex" and (
        real := re.search(r"[^\s,]*[pdf][^\s,]*[xy][^\s,]*", " ".join(words).lower())
    ):
        raise StogsError(f"{real[0]} is a real orbital: with --angular complex, name m, as in 2p_+1")
    if "basis" in given:
        choice = _from_basis(given, names, ranges, convention, format in CODE_FORMATS)
    else:
        subshells = named_subshells(names) if names else ranges.subshells(paper.subshells if paper else None)
        choice = (
            PaperChoice(subshells, convention, given["paper"]) if paper else Choice(subshells, convention)
        )
    choice.arguments = [name.ascii() for name in names]
    choice.options = {key: range_text(values) for key in "nlm" if (values := getattr(ranges, key))}
    choice.options |= {
        key: given[key] for key in ChoiceOptions.__annotations__ if key in given and key not in "nlm"
    }
    return choice


def _from_basis(
    given: dict[str, Any], names: list[Name], ranges: Filter, convention: Convention, for_code: bool
) -> Choice:
    from stogs.bases.sources import Resolver
    from stogs.wavefunctions.basis_choice import BasisChoice

    basis = Resolver(given["basis"]).for_atom()
    given["basis"] = basis._specifications
    if for_code and "exact" not in given:
        basis._require_numbers("generated code")
        convention = convention._replace(digits=convention.digits or DOUBLE_DIGITS)
    return BasisChoice(
        basis, names, ranges, convention, given.get("method", "gram-schmidt"), "exact" in given
    )


def _checked(options: dict[str, Any]) -> dict[str, Any]:
    """The options that were given, each in its one spelling."""
    if unknown := options.keys() - ChoiceOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    given = {key: value for key, value in options.items() if value is not None and value is not False}
    if given.get("basis") == ():
        del given["basis"]
    if "method" in given:
        given["method"] = str(given["method"]).replace("ö", "o").replace("oe", "o")
    for key in WORDS.keys() & given.keys():
        given[key] = one_of(f"--{key}", given[key], WORDS[key])
    if "zeta" in given:
        given["zeta"] = read_exponent(given["zeta"], "--zeta")
    if "digits" in given:
        given["digits"] = read_count(given["digits"], "--digits", limits.DIGITS)
    if "symbol" in given:
        given["symbol"] = exponent_name(given["symbol"])
    return given


def _refuse_what_cannot_apply(convention: Convention, given: dict[str, Any]) -> None:
    def refuse(reason: str, *keys: str) -> None:
        refuse_options(reason, **{key: given.get(key) for key in keys})

    if "basis" in given:
        refuse("where --basis gives the exponents", "zeta", "symbol", "paper")
        if convention.measure == "flat" or convention.part == "angular":
            option = "--measure flat" if convention.measure == "flat" else "--part angular"
            raise StogsError(f"{option} does not apply to a basis: leave out one of the two")
    if given.get("method") == "lowdin":
        if "basis" not in given:
            raise StogsError(
                '--method lowdin mixes all functions, so it needs them as a basis: --basis "1s:1 2s:1"'
            )
        if convention.stage != "orthonormal":
            raise StogsError(f"--method lowdin has no {convention.stage} stage: leave out --stage")
    if "exact" in given:
        refuse("to --exact", "digits")
    if convention.part == "radial":
        refuse("to --part radial", "angular", "trig")
    if convention.part == "angular":
        refuse("to --part angular", "zeta", "symbol")
    if convention.zeta is not None:
        refuse("where --zeta gives the exponent a value", "symbol")
    if convention.angular == "cartesian":
        refuse("to --angular cartesian, which has no angles", "trig")
