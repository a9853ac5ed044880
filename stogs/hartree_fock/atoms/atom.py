"""From a user's options to the solved atom."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from stogs.atoms import configurations
from stogs.atoms.configurations import Configuration, configuration_text, ground_configuration, hund_term
from stogs.atoms.elements import Ion
from stogs.bases.model import State, numbered_names
from stogs.bases.sources import Resolver, Sources
from stogs.errors import StogsError, quoted, refuse_options
from stogs.hartree_fock.atoms import bases as atom_bases
from stogs.hartree_fock.atoms.bases import Solved
from stogs.hartree_fock.atoms.fock import Atom, Shell
from stogs.hartree_fock.atoms.growth import is_unbound
from stogs.hartree_fock.outcome import Level, Outcome, cautioned, no_convergence
from stogs.maths.values import Array
from stogs.notation.names import Name
from stogs.wavefunctions.selection import Range, read_range

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_LARGEST_ERROR = 1e-5  # hartree, for an energy that is offered as the limit


def solve_atom(
    ion: Ion,
    *,
    basis: Sources | None,
    n: Range | None,
    zeta: Fraction | None,
    configuration: str | None,
    spin: int | None,
    optimize: bool,
    convergence: bool,
    most_iterations: int,
) -> Outcome:
    if basis is None and optimize and n is None:
        refuse_options("to --optimize without --n", zeta=zeta)
        basis = "slater"
    resolver = None if basis is None else Resolver(basis)
    state = resolver.state_of(ion) if resolver and configuration is None else None
    occupied = _configuration(ion, configuration, state, spin)
    atom = Atom.of(ion.z, occupied)
    if resolver is not None:
        refuse_options("where --basis gives the functions", n=n, zeta=zeta)
        solved = atom_bases.in_basis(atom, resolver.for_atom(ion, occupied), optimize, most_iterations)
    elif n is not None:
        solved = atom_bases.in_one_zeta(atom, _highest_n(n), zeta, optimize, most_iterations)
    else:
        solved = atom_bases.at_the_limit(atom, zeta, most_iterations)
    outline = Outcome(
        str(ion),
        solved.description,
        solved.solution.iterations,
        _problem(ion, solved),
        configuration=configuration_text(occupied),
        term=hund_term(occupied),
    )
    if outline.problem:
        return outline
    solution = solved.solution
    return replace(
        outline,
        energy=round(solution.energy, 12),
        kinetic_energy=round(solution.kinetic_energy, 10),
        orbitals=tuple(map(partial(_level, solved), atom.shells, solution.orbital_energies)),
        error_estimate=solved.error_estimate,
        notes=(*solved.notes, *map(cautioned, _cautions(ion, solved, state))),
        exponents=solved.exponents,
        convergence=(solved.steps or atom_bases.smaller_bases(solved)) if convergence else (),
        draw=partial(_figure, solved, f"Hartree–Fock orbitals of {ion}"),
    )


def _configuration(ion: Ion, text: str | None, state: State | None, spin: int | None) -> Configuration:
    occupied = state.configuration if state else ground_configuration(ion)
    if text is not None:
        occupied = configurations.read_configuration(text)
        if (count := sum(occupied.values())) != ion.electrons:
            raise StogsError(f"--configuration holds {count} electrons, but {ion} has {ion.electrons}")
    if spin not in (None, unpaired := configurations.unpaired_electrons(occupied)):
        raise StogsError(
            f"--spin {spin} does not fit: Hund's term of {configuration_text(occupied)} has {unpaired}"
            " unpaired electrons; choose another with --configuration"
        )
    return occupied


def _highest_n(n: Range) -> int:
    shells = read_range("n", n)
    if len(shells) != shells[-1]:
        raise StogsError(
            f"--n {quoted(n)} leaves out shells, and a basis needs them all: write 1..{shells[-1]}"
        )
    return shells[-1]


def _problem(ion: Ion, solved: Solved) -> str | None:
    solution = solved.solution
    if is_unbound(solution) and (solved.steps or not solution.converged):
        return (
            f"{ion} is not bound in Hartree-Fock: its highest orbital has a positive energy, so that electron"
            " escapes as the basis grows; only a fixed --basis can confine it"
        )
    if not solution.converged:
        return no_convergence(str(ion), solution.iterations)
    if (solved.error_estimate or 0) > _LARGEST_ERROR:
        return (
            f"in the largest basis, {ion} still gains {solved.error_estimate:g} hartree: try another --zeta"
        )
    if not solved.exponents_settled:
        return f"the exponents of {ion} reached no minimum: start from others"
    return None


def _cautions(ion: Ion, solved: Solved, state: State | None) -> list[str]:
    cautions = []
    if state and state.term != (term := hund_term(state.configuration)):
        cautions.append(
            f"the file's term, {state.term}, differs from Hund's term, {term}, which is solved here"
        )
    if is_unbound(solved.solution):
        cautions.append(f"{ion} is not bound in this basis: its highest orbital has a positive energy")
    return cautions


def _vector(solved: Solved, shell: Shell) -> Array:
    """Signed as the table's functions are: the outermost lobe is positive."""
    solution = solved.solution
    values = solution.problem.radial(solution.orbitals, shell)
    outermost = values[abs(values) > abs(values).max() / 10][-1]
    return np.asarray(solution.orbitals[shell.l][:, shell.column] * np.sign(outermost))


def _level(solved: Solved, shell: Shell, energy: float) -> Level:
    labels = [name.ascii() for name in numbered_names(solved.sets[shell.l].functions)]
    coefficients = dict(zip(labels, (_vector(solved, shell).round(9) + 0.0).tolist(), strict=True))
    return Level(Name(shell.n, shell.l).ascii(), round(energy, 10), shell.electrons, coefficients)


def _figure(solved: Solved, title: str) -> "Figure":
    from stogs.figures.curves import Curve, radial_figure

    def radial(shell: Shell, r: Array) -> Array:
        return np.asarray(_vector(solved, shell) @ solved.sets[shell.l].tabulate(r)[0] / r)

    shells = solved.solution.problem.atom.shells
    return radial_figure(
        [Curve(Name(shell.n, shell.l), partial(radial, shell)) for shell in shells], title, "amplitude"
    )
