"""Fock matrices and the energy.

    F_a = H + (1/q_a) Σ_b Σ_k [ f_abk J^k_b − g_abk K^k_b ]        E = ½ Σ_a q_a ⟨a|H + F_a|a⟩

J and K are applied on the grid, so that no four-index array is needed.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from stogs.atoms.configurations import Configuration, capacity, hund_term
from stogs.atoms.terms import Occupancy
from stogs.hartree_fock.atoms.coupling import Coupling, Weights
from stogs.hartree_fock.atoms.grid import Grid
from stogs.hartree_fock.atoms.integrals import Sets, Tabulated, grid_for, tabulated
from stogs.maths.values import Array

# For each l, an orthogonal matrix. Column n − l − 1 holds orbital n.
Orbitals = Mapping[int, Array]


Kind = tuple[int, int, int]  # subshells of one kind share a Fock operator


class Shell(NamedTuple):
    """`is_coupled` is for an open subshell in another term than Hund's, where each has its own operator."""

    n: int
    l: int
    electrons: int
    is_coupled: bool = False

    @property
    def kind(self) -> Kind:
        return self.l, self.electrons, self.n * self.is_coupled

    @property
    def column(self) -> int:
        return self.n - self.l - 1


class Atom(NamedTuple):
    z: int
    shells: list[Shell]
    coupling: Coupling

    @classmethod
    def of(cls, z: int, configuration: Configuration, term: str) -> "Atom":
        is_other = term != hund_term(configuration)
        shells = [Shell(n, l, q, is_other and q < capacity(l)) for (n, l), q in sorted(configuration.items())]
        return cls(z, shells, Coupling(Occupancy(configuration, term)))

    def weights(self, a: Shell, b: Shell) -> Weights:
        return self.coupling.weights((a.n, a.l), (b.n, b.l))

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
    def of(cls, atom: Atom, sets: Sets, grid: Grid | None = None) -> "Problem":
        grid = grid or grid_for(sets)
        return cls(atom, grid, {l: tabulated(*sets[l].tabulate(grid.r), l, atom.z, grid) for l in sets})

    def radial(self, orbitals: Orbitals, shell: Shell) -> Array:
        return np.asarray(orbitals[shell.l][:, shell.column] @ self.basis[shell.l].values)


def fock_matrices(problem: Problem, orbitals: Orbitals) -> dict[Kind, Array]:
    shells = problem.atom.shells
    occupied = np.array([problem.radial(orbitals, shell) for shell in shells])
    one_of_each = {shell.kind: shell for shell in shells}
    return {
        kind: fock_matrix(
            problem, occupied, shell.l, [problem.atom.weights(shell, other) for other in shells]
        )
        for kind, shell in one_of_each.items()
    }


def fock_matrix(problem: Problem, occupied: Array, l: int, weights: Sequence[Weights]) -> Array:
    """`weights` are those of one electron against each occupied subshell."""
    values, _, core = problem.basis[l]
    potential = sum(
        problem.grid.potential(k, np.array([each.coulomb.get(k, 0.0) for each in weights]) @ occupied**2)
        for k in sorted({k for each in weights for k in each.coulomb})
    )
    pairs = zip(weights, occupied, strict=True)
    exchange = [(k, weight, radial) for each, radial in pairs for k, weight in each.exchange.items()]
    return np.asarray(core + problem.grid.repulsion(values, np.asarray(potential), exchange))


def self_repulsion(problem: Problem, orbitals: Orbitals, shell: Shell) -> Array:
    """J⁰ − K⁰ of one electron: nothing to its own orbital, but a whole extra charge to an empty one."""
    own = problem.radial(orbitals, shell)[None]
    return np.asarray(
        fock_matrix(problem, own, shell.l, [Weights({0: 1.0}, {0: 1.0})]) - problem.basis[shell.l].core
    )


def expectation(matrix: Array, orbitals: Orbitals, shell: Shell) -> float:
    vector = orbitals[shell.l][:, shell.column]
    return float(vector @ matrix @ vector)


def total_energy(problem: Problem, orbitals: Orbitals, fock: Mapping[Kind, Array]) -> float:
    return sum(
        shell.electrons * expectation(problem.basis[shell.l].core + fock[shell.kind], orbitals, shell) / 2
        for shell in problem.atom.shells
    )
