"""Growing the one-ζ basis until the energy stops falling."""

from collections.abc import Iterator
from fractions import Fraction
from math import sqrt

from stogs import limits
from stogs.hartree_fock.atoms.fock import Atom, Problem
from stogs.hartree_fock.atoms.guess import widened
from stogs.hartree_fock.atoms.integrals import Sets
from stogs.hartree_fock.atoms.iteration import Solution, solve
from stogs.hartree_fock.atoms.radial_sets import OneZetaSet
from stogs.progress import announce

ENERGY_TOLERANCE = 2e-9  # hartree
_HIGHEST_NS = (16, 24, 34, 46, 60, 78, 100, 126, 160, limits.N)
_TRIAL_N = 24
_SURELY_UNBOUND_N = 60
_BALANCE = 1.6  # the core weighs more in the energy than the tail does


def one_zeta_sets(atom: Atom, highest_n: int, zetas: dict[int, Fraction]) -> Sets:
    return {l: OneZetaSet(l, highest_n - l, zetas[l]) for l in atom.functions_needed}


def balanced_zetas(atom: Atom) -> dict[int, Fraction]:
    """An expansion of e^(−ar) converges as |(a − ζ)/(a + ζ)|^N, so the best ζ lies near the geometric
    mean of the fastest decay, Z/(l + 1), and the slowest, √(−2ε). A rough solution gives ε."""
    outermost = max(shell.n for shell in atom.shells)
    rough = Fraction(f"{sqrt(atom.z * max(atom.charge + 1, 1) / outermost) * _BALANCE:.2g}")
    sets = one_zeta_sets(atom, _TRIAL_N + outermost, dict.fromkeys(atom.functions_needed, rough))
    energies = solve(Problem.of(atom, sets), most_iterations=2).orbital_energies
    slowest = {
        shell.l: sqrt(max(-2 * energy, 0.3 / outermost**2))
        for shell, energy in zip(atom.shells, energies, strict=True)
    }
    # Through exchange, the outermost orbital lends its tail to every other.
    least = min(slowest.values())
    return {
        l: Fraction(f"{_BALANCE * sqrt(atom.z / (l + 1) * sqrt(rate * least)):.2g}")
        for l, rate in slowest.items()
    }


def is_unbound(solution: Solution) -> bool:
    return solution.problem.atom.charge < 0 and max(solution.orbital_energies) > 0


def grow(atom: Atom, zetas: dict[int, Fraction], most_iterations: int) -> Iterator[tuple[Sets, Solution]]:
    """Each basis contains the last, so the energy can only fall."""
    previous = None
    for highest_n in (n for n in _HIGHEST_NS if n > max(shell.n for shell in atom.shells) + 8):
        announce(f"n = 1..{highest_n}")
        sets = one_zeta_sets(atom, highest_n, zetas)
        problem = Problem.of(atom, sets)
        solution = solve(problem, previous and widened(previous.orbitals, problem), most_iterations)
        yield sets, solution
        if not solution.converged or (is_unbound(solution) and highest_n >= _SURELY_UNBOUND_N):
            return
        if previous and previous.energy - solution.energy < ENERGY_TOLERANCE:
            return
        previous = solution
