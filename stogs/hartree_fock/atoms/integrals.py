"""One-electron integrals over the radial functions of each l.

T_μν = ½ ∫ (P_μ' P_ν' + l(l + 1)/r² P_μ P_ν) dr        H_μν = T_μν − Z ∫ P_μ P_ν / r dr
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from stogs.hartree_fock.atoms.grid import Grid, adapted_grid
from stogs.hartree_fock.atoms.radial_sets import RadialSet
from stogs.maths.values import Array

Sets = Mapping[int, RadialSet]


class Tabulated(NamedTuple):
    """Orthonormal functions on the grid, so that S = 1."""

    values: Array
    kinetic: Array
    core: Array


def grid_for(sets: Sets) -> Grid:
    def functions(r: Array) -> Array:
        rows = []
        for radial_set in sets.values():
            values, slopes = radial_set.tabulate(r)
            # Slopes, scaled to about unit norm, show the kink that a fractional n has at the nucleus.
            rows += [values, slopes / float(max(radial_set.exponents) * len(values))]
        return np.concatenate(rows)

    parts = [(float(f.n), float(f.zeta)) for radial_set in sets.values() for f in radial_set.functions]
    outermost = max((2 * n + 5 * n**0.5 + 22) / zeta for n, zeta in parts)
    return adapted_grid(functions, 1 / max(zeta for _, zeta in parts), outermost)


def tabulated(values: Array, slopes: Array, l: int, z: int, grid: Grid) -> Tabulated:
    r, weights = grid.r, grid.weights
    # Rounding leaves S a little off 1, and Z² hartree would magnify that.
    correction = np.linalg.inv(np.linalg.cholesky((values * weights) @ values.T))
    values, slopes = correction @ values, correction @ slopes
    kinetic = ((slopes * weights) @ slopes.T + l * (l + 1) * (values * weights / r**2) @ values.T) / 2
    return Tabulated(values, kinetic, kinetic - z * (values * weights / r) @ values.T)
