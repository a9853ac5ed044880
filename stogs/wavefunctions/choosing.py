"""From a request to its orbitals: the defaults, and the options that do not go together."""

from typing import TYPE_CHECKING

from stogs.errors import StogsError
from stogs.notation.formulas import Convention
from stogs.papers import PAPERS
from stogs.wavefunctions.choice import Choice
from stogs.wavefunctions.request import Request
from stogs.wavefunctions.selection import named_subshells

if TYPE_CHECKING:
    from stogs.bases.model import BasisSet


def choose(
    request: Request, default_symbol: str = "zeta", basis_digits: int = 8, basis: "BasisSet | None" = None
) -> Choice:
    """`basis` stands in for the whole of the request's, as one element's part of it."""
    paper = PAPERS.get(request.paper or "")
    defaults = Convention(symbol=default_symbol)
    if paper:
        defaults = defaults._replace(stage=paper.stage, measure=paper.measure, trig="expanded")
    given = {key: value for key in Convention._fields if (value := getattr(request, key)) is not None}
    convention = defaults._replace(**given)
    _refuse_what_cannot_apply(request, convention)
    if request.basis:
        from stogs.wavefunctions.basis_choice import BasisChoice

        return BasisChoice(request, convention, basis or request.basis.for_atom(), basis_digits)
    if request.names:
        return Choice(request, convention, named_subshells(request.names))
    return Choice(request, convention, request.ranges().subshells(paper.subshells if paper else None))


def _refuse_what_cannot_apply(request: Request, convention: Convention) -> None:
    if request.basis:
        request.refuse("where --basis gives the exponents", "zeta", "symbol", "paper")
        if convention.measure == "flat" or convention.part == "angular":
            option = "--measure flat" if convention.measure == "flat" else "--part angular"
            raise StogsError(f"{option} does not apply to a basis: leave out one of the two")
    if request.method == "lowdin":
        if not request.basis:
            raise StogsError(
                '--method lowdin mixes all functions, so it needs them as a basis: --basis "1s:1 2s:1"'
            )
        if convention.stage != "orthonormal":
            raise StogsError(f"--method lowdin has no {convention.stage} stage: leave out --stage")
    if request.exact:
        request.refuse("to --exact", "digits")
    if convention.part == "radial":
        request.refuse("to --part radial", "angular", "trig")
    if convention.part == "angular":
        request.refuse("to --part angular", "zeta", "symbol")
    if convention.zeta is not None:
        request.refuse("where --zeta gives the exponent a value", "symbol")
    if convention.angular == "cartesian":
        request.refuse("to --angular cartesian, which has no angles", "trig")
