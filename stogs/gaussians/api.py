"""`stogs.fit`."""

from fractions import Fraction

from stogs import limits
from stogs.atoms.elements import SYMBOLS, read_element
from stogs.bases.sources import Resolver, Sources
from stogs.descriptions import choices
from stogs.errors import StogsError, expect_text, one_of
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
    z = None if element is None else read_element(element, "--element")
    if not names and not basis:
        raise StogsError("nothing to fit: name orbitals, as in 1s 2p, or give --basis")
    options: dict[str, object] = {
        "gaussians": count,
        "zeta": zeta,
        "stage": stage,
        "method": method,
        "element": element,
    }
    request = read_request(names, zeta=zeta, stage=stage, basis=basis or None, method=method, part="radial")
    options["basis"] = request.options()["basis"]
    choice = choose(_with_fractional_names_as_basis(request))
    orbitals = list(choice)
    if len(orbitals) > limits.FIT_FUNCTIONS:
        raise StogsError(f"at most {limits.FIT_FUNCTIONS} functions are fitted at a time: name fewer")
    if isinstance(choice, BasisChoice):
        choice.basis.require_numbers("a fit")
        elements = {entry.element for entry in choice.basis.entries} - {None}
        z = z or (elements.pop() if len(elements) == 1 else None)
    for orbital in orbitals:
        check_fittable(orbital.name.n or 0, orbital.name.l)
    fits = tuple(
        Fit(orbital.name.ascii(), orbital.name.l, *_contraction(orbital, choice, count))
        for orbital in orbitals
    )
    return Fits(
        fits,
        stage,
        SYMBOLS[z - 1] if z else None,
        choices.exponents(choice),
        command_line("stogs fit", names, options),
    )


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
