"""What the standard tables of atoms hold beside the energy, in floating point."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, pi

import numpy as np

from stogs import limits
from stogs.atoms.configurations import capacity
from stogs.atoms.elements import ANGSTROM_PER_BOHR
from stogs.errors import StogsError
from stogs.hartree_fock.atoms.grid import Grid
from stogs.hartree_fock.atoms.integrals import Sets
from stogs.hartree_fock.atoms.iteration import Solution
from stogs.maths.multipoles import slater_integrals
from stogs.maths.values import Array
from stogs.progress import announce

_PHASE_PER_PANEL = 16  # radians
_POINTS_AT_A_TIME = 4000


def powers_of(l: int) -> tuple[int, ...]:
    """⟨r⁻³⟩ diverges for s orbitals."""
    return (-3, -2, -1, 1, 2)[l == 0 :]


def orders_of(l: int, electrons: int) -> range:
    """Of the ⟨j_K⟩ that an open subshell has."""
    return range(0, 2 * l + 1, 2) if electrons < capacity(l) else range(0)


class Radials:
    """The occupied orbitals, as P(r) = r R(r)."""

    def __init__(self, sets: Sets, solution: Solution) -> None:
        self._sets, self._solution = sets, solution
        self._atom, self._grid, _ = solution.problem
        self._on_grid = np.array(
            [solution.problem.radial(solution.orbitals, shell) for shell in self._atom.shells]
        )
        self._electrons = np.array([shell.electrons for shell in self._atom.shells])

    def _at(self, r: Array) -> Array:
        tables = {l: each.tabulate(r)[0] for l, each in self._sets.items()}
        return np.array([self._solution.orbitals[s.l][:, s.column] @ tables[s.l] for s in self._atom.shells])

    def moments(self) -> list[float]:
        pairs = zip(self._atom.shells, self._on_grid, strict=True)
        return [
            self._grid.weights @ (p**2 * self._grid.r**k) for shell, p in pairs for k in powers_of(shell.l)
        ]

    def at_nucleus(self) -> list[float]:
        """The density, and the cusp ratio −ρ′(0)/(2Zρ(0)), which is 1 at the limit. NaN for none."""
        functions = self._sets[0].functions if 0 in self._sets else ()
        lowest = min((function.n for function in functions), default=2)
        if lowest != 1:
            return [0.0 if lowest > 1 else np.nan, np.nan]
        step, points = 1e-3 / max(self._atom.z, *map(float, self._sets[0].exponents)), np.arange(1, 7)
        is_s = np.array([shell.l == 0 for shell in self._atom.shells])
        density = (self._electrons * is_s) @ (self._at(step * points) / (step * points)) ** 2 / (4 * pi)
        value, slope = np.polynomial.polynomial.polyfit(points, density, 4)[:2]
        if any(1 < function.n < 2 for function in functions):  # the density then has no series
            return [np.nan, np.nan]
        return [value, -slope / (2 * step * self._atom.z * value)]

    def repulsion(self) -> list[float]:
        p = self._on_grid
        return [
            (p[a] * p[b]) @ self._grid.potential(integral.k, p[c] * p[d])
            for integral in slater_integrals([shell.l for shell in self._atom.shells])
            for (a, b), (c, d) in [integral.pairs]
        ]

    def form_factors(self, scattering: Sequence[Fraction]) -> list[float]:
        """For each s: f = Σ q ⟨j₀(4πsr)⟩, and then the ⟨j_K⟩ of the open subshells."""
        from scipy.special import spherical_jn

        wavenumbers = [float(4 * s * ANGSTROM_PER_BOHR) * pi for s in scattering]
        grid = self._resolving(max(wavenumbers))
        parts = np.array_split(grid.r, ceil(grid.r.size / _POINTS_AT_A_TIME))
        densities = np.concatenate(list(map(self._at, parts)), axis=1) ** 2 * grid.weights
        values = []
        for s, wavenumber in zip(scattering, wavenumbers, strict=True):
            announce(f"form factors at s = {float(s):g}")
            values.append(self._electrons @ densities @ spherical_jn(0, wavenumber * grid.r))
            for shell, density in zip(self._atom.shells, densities, strict=True):
                values += [
                    density @ spherical_jn(k, wavenumber * grid.r)
                    for k in orders_of(shell.l, shell.electrons)
                ]
        return values

    def _resolving(self, wavenumber: float) -> Grid:
        """The panels that hold any density, cut so that they follow this wave."""
        farthest = self._grid.r[(self._on_grid**2).max(axis=0) > 1e-18][-1]
        edges = self._grid.edges[: np.searchsorted(self._grid.edges, farthest) + 1]
        cuts = np.arange(0, edges[-1], _PHASE_PER_PANEL / wavenumber) if wavenumber else edges
        if cuts.size > limits.SCATTERING_PANELS:
            raise StogsError(
                "these orbitals reach too far for form factors at such an s: choose a smaller one"
            )
        return Grid(np.union1d(edges, cuts))
