"""Fock matrices and the energy.

    F_a = H + (1/q_a) Σ_b Σ_k [ f_abk J^k_b − g_abk K^k_b ]        E = ½ Σ_a q_a ⟨a|H + F_a|a⟩

J and K are applied on the grid, so that no four-index array is needed.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from stogs.atoms.configurations import Configuration
from stogs.hartree_fock.atoms.coupling import Kind, coulomb_weights, exchange_weights
from stogs.hartree_fock.atoms.grid import Grid
from stogs.hartree_fock.atoms.integrals import Sets, Tabulated, grid_for, tabulated
from stogs.maths.values import Array

# For each l, an orthogonal matrix. Column n − l − 1 holds orbital n.
Orbitals = Mapping[int, Array]


class Shell(NamedTuple):
    n: int
    l: int
    electrons: int

    @property
    def kind(self) -> Kind:
        return self.l, self.electrons

    @property
    def column(self) -> int:
        return self.n - self.l - 1


class Atom(NamedTuple):
    z: int
    shells: list[Shell]

    @classmethod
    def of(cls, z: int, configuration: Configuration) -> "Atom":
        return cls(z, [Shell(n, l, electrons) for (n, l), electrons in sorted(configuration.items())])

    @property
    def charge(self) -> int:
        return self.z - sum(shell.electrons for shell in self.shells)

    @property
    def functions_needed(self) -> dict[int, int]:
        return dict(sorted((shell.l, shell.column + 1) for shell in self.shells))


class Problem(NamedTuple):
    """An atom in a basis."""

    atom: Atom
    grid: Grid
    basis: Mapping[int, Tabulated]

    @classmethod
    def of(cls, atom: Atom, sets: Sets) -> "Problem":
        grid = grid_for(sets)
        return cls(atom, grid, {l: tabulated(*sets[l].tabulate(grid.r), l, atom.z, grid) for l in sets})

    def radial(self, orbitals: Orbitals, shell: Shell) -> Array:
        return np.asarray(orbitals[shell.l][:, shell.column] @ self.basis[shell.l].values)


def fock_matrices(problem: Problem, orbitals: Orbitals) -> dict[Kind, Array]:
    shells, kernel = problem.atom.shells, problem.grid.kernel
    occupied = np.array([problem.radial(orbitals, shell) for shell in shells])
    matrices = {}
    for kind in dict.fromkeys(shell.kind for shell in shells):
        l, electrons = kind
        values, _, core = problem.basis[l]
        coulomb = _by_multipole([coulomb_weights(kind, shell.kind) for shell in shells])
        exchange = _by_multipole([exchange_weights(kind, shell.kind) for shell in shells])
        potential = sum(kernel(k) @ (weights @ occupied**2) for k, weights in coulomb.items())
        operator = np.diag(potential)
        for k, weights in exchange.items():
            density = (occupied.T * weights) @ occupied
            density *= kernel(k)
            operator -= density
        matrices[kind] = core + values @ operator @ values.T / electrons
    return matrices


def self_repulsion(problem: Problem, orbitals: Orbitals, shell: Shell) -> Array:
    """J⁰ − K⁰ of one electron: nothing to its own orbital, but a whole extra charge to an empty one."""
    radial, kernel, values = (
        problem.radial(orbitals, shell),
        problem.grid.kernel(0),
        problem.basis[shell.l].values,
    )
    products = values * radial
    return np.asarray((values * (kernel @ radial**2)) @ values.T - products @ kernel @ products.T)


def _by_multipole(weights: list[dict[int, float]]) -> dict[int, Array]:
    return {k: np.array([each.get(k, 0.0) for each in weights]) for k in sorted(set().union(*weights))}


def expectation(matrix: Array, orbitals: Orbitals, shell: Shell) -> float:
    vector = orbitals[shell.l][:, shell.column]
    return float(vector @ matrix @ vector)


def total_energy(problem: Problem, orbitals: Orbitals, fock: Mapping[Kind, Array]) -> float:
    return sum(
        shell.electrons * expectation(problem.basis[shell.l].core + fock[shell.kind], orbitals, shell) / 2
        for shell in problem.atom.shells
    )
