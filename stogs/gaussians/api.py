"""`stogs.fit`."""

from fractions import Fraction

from stogs import limits
from stogs.atoms.elements import SYMBOLS, read_element
from stogs.bases.sources import Sources
from stogs.errors import StogsError, one_of
from stogs.gaussians.least_squares import Contraction, Fitter
from stogs.gaussians.result import Fit, Fits
from stogs.gaussians.shapes import check_fittable, fit_slater
from stogs.maths.slater import Slater
from stogs.notation.numbers import read_count, read_exponent
from stogs.reports.model import command_line
from stogs.wavefunctions.basis_choice import BasisChoice
from stogs.wavefunctions.choice import Choice
from stogs.wavefunctions.orbital import Orbital
from stogs.wavefunctions.request import Exponent, choose
from stogs.wavefunctions.selection import read_names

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
    if (
        not basis
        and stage == "slater"
        and method is None
        and any(type(each.n) is not int for each in read_names(names))
    ):
        # A fractional n exists only in a basis, so these names become one.
        subshells = dict.fromkeys(each._replace(m=None).ascii() for each in read_names(names))
        exponent = 1 if zeta is None else read_exponent(zeta, "--zeta")
        choice = choose((), basis=[f"{each}:{exponent}" for each in subshells], stage=stage, part="radial")
    else:
        choice = choose(names, zeta=zeta, stage=stage, basis=basis or None, method=method, part="radial")
        options["basis"] = choice.options.get("basis")
    orbitals = list(choice)
    if len(orbitals) > limits.FIT_FUNCTIONS:
        raise StogsError(f"at most {limits.FIT_FUNCTIONS} functions are fitted at a time: name fewer")
    if isinstance(choice, BasisChoice):
        choice.basis._require_numbers("a fit")
        elements = {entry.element for entry in choice.basis._entries} - {None}
        z = z or (elements.pop() if len(elements) == 1 else None)
    for orbital in orbitals:
        check_fittable(orbital.n or 0, orbital.l)
    fits = tuple(Fit(orbital.label, orbital.l, *_contraction(orbital, choice, count)) for orbital in orbitals)
    return Fits(
        fits,
        stage,
        SYMBOLS[z - 1] if z else None,
        choice.exponents(),
        command_line("stogs fit", names, options),
    )


def _contraction(orbital: Orbital, choice: Choice, count: int) -> Contraction:
    orthonormal = choice.convention.stage == "orthonormal"
    if not isinstance(choice, BasisChoice):
        function = Slater(orbital.n or 0, orbital.l, choice.convention.zeta or Fraction(1))
        return fit_slater(function, count, orthonormal)
    block, index = choice.locate(orbital._name)
    if not orthonormal:
        return fit_slater(block.functions[index], count)
    detail = max(len(block.functions), *(float(function.n) for function in block.functions))
    return Fitter(orbital.evaluate, orbital.l, detail).fit(count)
