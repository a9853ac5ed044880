"""Starting orbitals, from a local potential whose levels come in the right order for any atom."""

import numpy as np

from stogs.hartree_fock.atoms.fock import Orbitals, Problem

_ROUNDS, _MIXING = 15, 0.35
_EXCHANGE_STRENGTH = 0.75  # Slater's α


def local_guess(problem: Problem) -> Orbitals:
    """A few damped rounds of Slater's local exchange, starting from a Thomas-Fermi atom."""
    atom, grid = problem.atom, problem.grid
    r, weights = grid.r, grid.weights
    # Far out, an electron sees the others only; an anion's is lent one charge, to keep it near.
    others = atom.z - max(atom.charge + 1, 1)
    repulsion = others * (1 - 1 / (1 + 0.6 * atom.z ** (1 / 3) * r) ** 2) / r
    for _ in range(_ROUNDS):
        orbitals = {
            l: np.linalg.eigh(core + (values * weights * repulsion) @ values.T)[1]
            for l, (values, _, core) in problem.basis.items()
        }
        charge = sum(shell.electrons * problem.radial(orbitals, shell) ** 2 for shell in atom.shells)
        exchange = 1.5 * _EXCHANGE_STRENGTH * (3 * charge / (2 * np.pi * r) ** 2) ** (1 / 3)
        fresh = np.minimum(grid.potential(0, np.asarray(charge)) / weights - exchange, others / r)
        repulsion += _MIXING * (fresh - repulsion)
    return orbitals


def widened(orbitals: Orbitals, problem: Problem) -> Orbitals:
    """Orbitals of a smaller basis, in a larger one that starts with it."""
    wider = {l: np.eye(len(problem.basis[l].core)) for l in orbitals}
    for l, matrix in orbitals.items():
        wider[l][: len(matrix), : len(matrix)] = matrix
    return wider
