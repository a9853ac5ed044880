"""`stogs.fit`."""

import re
from fractions import Fraction

from stogs import limits
from stogs.atoms.elements import SYMBOLS, Ion, read_element
from stogs.bases.sources import Resolver, Sources
from stogs.descriptions import choices
from stogs.errors import StogsError, expect_text, listed, one_of
from stogs.gaussians.least_squares import Contraction, Fitter
from stogs.gaussians.result import Fit, Fits
from stogs.gaussians.shapes import check_fittable, fit_slater
from stogs.maths.slater import Slater
from stogs.notation.numbers import read_count
from stogs.reports.model import command_line
from stogs.wavefunctions.basis_choice import BasisChoice
from stogs.wavefunctions.choice import Choice
from stogs.wavefunctions.choosing import choose
from stogs.wavefunctions.request import Exponent, Request, read_request
from stogs.wavefunctions.wavefunction import Wavefunction

DEFAULT_GAUSSIANS = 3


def fit(
    *names: str,
    gaussians: int | str | None = None,
    zeta: Exponent | None = None,
    stage: str | None = None,
    basis: Sources | None = None,
    method: str | None = None,
    element: str | None = None,
) -> Fits:
    """Least-squares Gaussian expansions of the named functions, or of all those in a basis."""
    count = read_count(DEFAULT_GAUSSIANS if gaussians is None else gaussians, "--gaussians", limits.GAUSSIANS)
    stage = one_of("--stage", stage or "slater", ("slater", "orthonormal"))
    expect_text(element=element)
    wanted = (
        [read_element(word, "--element") for word in re.split(r"[\s,]+", element.strip())]
        if element is not None
        else []
    )
    if not names and not basis:
        raise StogsError("nothing to fit: name orbitals, as in 1s 2p, or give --basis")
    request = read_request(names, zeta=zeta, stage=stage, basis=basis or None, method=method, part="radial")
    options = {"gaussians": count, "zeta": zeta, "stage": stage, "method": method, "element": element}
    command = command_line("stogs fit", names, options | {"basis": request.options()["basis"]})
    by_element = _choices(_with_fractional_names_as_basis(request), list(dict.fromkeys(wanted)))
    chosen = [(z, choice, function) for z, choice in by_element.items() for function in choice]
    if len(chosen) > limits.FIT_FUNCTIONS * len(by_element):
        raise StogsError(f"at most {limits.FIT_FUNCTIONS} functions are fitted at a time: name fewer")
    for _, choice, function in chosen:
        check_fittable(function.name.n or 0, function.name.l)
        if isinstance(choice, BasisChoice):
            choice.basis.require_numbers("a fit")
    fits = tuple(Fit(f.name.ascii(), f.name.l, *_contraction(f, choice, count)) for _, choice, f in chosen)
    elements = tuple(SYMBOLS[z - 1] if z else None for z, _, _ in chosen)
    return Fits(fits, stage, elements, choices.exponents(chosen[0][1]), command)


def _choices(request: Request, wanted: list[int]) -> dict[int | None, Choice]:
    """One for each element: those wanted, or else those that the basis is for."""
    resolver = request.basis
    if resolver is None:
        return {z: choose(request) for z in wanted} or {None: choose(request)}
    elements = wanted or resolver.joined().elements()
    if not elements:
        return {None: choose(request)}
    if len(elements) == 1 and len(resolver.joined(Ion(elements[0])).elements()) < 2:
        return {elements[0]: choose(request, basis=resolver.for_atom(Ion(elements[0])))}
    bases = {z: resolver.for_element(z) for z in elements}
    if missing := [SYMBOLS[z - 1] for z, basis in bases.items() if not basis.entries]:
        raise StogsError(f"the basis has no functions for {listed(missing)}")
    return {z: choose(request, basis=basis) for z, basis in bases.items()}


def _with_fractional_names_as_basis(request: Request) -> Request:
    """A fractional n exists only in a basis."""
    is_whole = all(type(name.n) is int for name in request.names)
    if is_whole or request.basis or request.method or request.stage != "slater":
        return request
    subshells = dict.fromkeys(name._replace(m=None).ascii() for name in request.names)
    basis = Resolver([f"{subshell}:{request.zeta or 1}" for subshell in subshells])
    return Request(basis=basis, stage="slater", part="radial")


def _contraction(orbital: Wavefunction, choice: Choice, count: int) -> Contraction:
    orthonormal = choice.convention.stage == "orthonormal"
    if not isinstance(choice, BasisChoice):
        function = Slater(orbital.name.n or 0, orbital.name.l, choice.convention.zeta or Fraction(1))
        return fit_slater(function, count, orthonormal)
    block, index = choice.locate(orbital.name)
    if not orthonormal:
        return fit_slater(block.functions[index], count)
    detail = max(len(block.functions), *(float(function.n) for function in block.functions))
    return Fitter(orbital.radial_values, orbital.name.l, detail).fit(count)
