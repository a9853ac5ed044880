"""Growing the one-ζ basis until the energy stops falling."""

from collections.abc import Iterator
from fractions import Fraction
from math import sqrt

from stogs import limits
from stogs.hartree_fock.atoms.fock import Atom, Problem
from stogs.hartree_fock.atoms.guess import widened
from stogs.hartree_fock.atoms.integrals import Sets
from stogs.hartree_fock.atoms.iteration import TOLERANCE, Solution, solve
from stogs.hartree_fock.atoms.radial_sets import OneZetaSet, RadialSet
from stogs.progress import announce

ENERGY_TOLERANCE = 2e-9  # hartree
_HIGHEST_NS = (16, 24, 34, 46, 60, 78, 100, 126, 160, limits.N)
_TRIAL_N = 24
_SURELY_UNBOUND_N = 60
# Beyond krypton, small bases are no use, and only the s functions need the largest.
_HEAVY_Z, _HEAVY_NS = 36, (46, 78, 100, 126, 160, limits.N)
_HEAVY_S_BALANCE = 1.35
_ROUGH = {46: 1e-2, 78: 1e-4, 100: 1e-5}
_NEGLIGIBLE = 3e-8  # hartree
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
    balances = {0: _HEAVY_S_BALANCE} if atom.z > _HEAVY_Z else {}
    return {
        l: Fraction(f"{balances.get(l, _BALANCE) * sqrt(atom.z / (l + 1) * sqrt(rate * least)):.2g}")
        for l, rate in slowest.items()
    }


def is_unbound(solution: Solution) -> bool:
    return solution.problem.atom.charge < 0 and max(solution.orbital_energies) > 0


def grow(atom: Atom, zetas: dict[int, Fraction], most_iterations: int) -> Iterator[tuple[Sets, Solution]]:
    """Each basis contains the last, so the energy can only fall."""
    is_heavy = atom.z > _HEAVY_Z
    previous: Solution | None = None
    settled: dict[int, RadialSet] = {}
    for highest_n in _HEAVY_NS if is_heavy else _HIGHEST_NS:
        if highest_n <= max(shell.n for shell in atom.shells) + 8:
            continue
        announce(f"n = 1..{highest_n}")
        sets = {**one_zeta_sets(atom, highest_n, zetas), **settled}
        problem = Problem.of(atom, sets)
        start = previous and widened(previous.orbitals, problem)
        # Of a heavy atom's earlier bases only the energy counts, whose error is the square of the gradient.
        solution = solve(
            problem, start, most_iterations, _ROUGH.get(highest_n, 1e-6) if is_heavy else TOLERANCE
        )
        is_last = highest_n == limits.N or (previous and previous.energy - solution.energy < ENERGY_TOLERANCE)
        if is_heavy and is_last and solution.converged:
            polished = solve(problem, solution.orbitals, most_iterations, 10 * TOLERANCE)
            solution = polished._replace(iterations=solution.iterations + polished.iterations)
        yield sets, solution
        if is_last or not solution.converged or (is_unbound(solution) and highest_n >= _SURELY_UNBOUND_N):
            return
        if is_heavy and previous:
            settled = {l: sets[l] for l in sets if _weight_of_added(previous, solution, l) < _NEGLIGIBLE}
        previous = solution


def _weight_of_added(before: Solution, after: Solution, l: int) -> float:
    """The kinetic energy in the functions just added. It is far above what further ones can gain."""
    old, kinetic = len(before.orbitals[l]), after.problem.basis[l].kinetic
    parts = ((s.electrons, after.orbitals[l][old:, s.column]) for s in after.problem.atom.shells if s.l == l)
    return float(sum(electrons * part @ kinetic[old:, old:] @ part for electrons, part in parts))
