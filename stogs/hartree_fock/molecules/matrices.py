"""A molecule's Roothaan matrices and two-electron integrals, from PySCF."""

from typing import Any

import numpy as np

from stogs import limits
from stogs.errors import StogsError
from stogs.hartree_fock.outcome import Matrices, TwoElectron


def molecular_matrices(field: Any, labels: list[str]) -> Matrices:
    """With open shells, `fock` is Roothaan's effective matrix, whose eigenvectors are the orbitals."""
    core, density = field.get_hcore(), field.make_rdm1()
    arrays = {"overlap": field.get_ovlp(), "core": core, "fock": np.asarray(field.get_fock(dm=density))}
    if density.ndim == 2:
        return Matrices.of(None, labels, arrays | {"density": density})
    coulomb, exchange = field.get_jk(dm=density)
    for spin, name in enumerate(("alpha", "beta")):
        arrays |= {
            f"density_{name}": density[spin],
            f"fock_{name}": core + coulomb.sum(axis=0) - exchange[spin],
        }
    return Matrices.of(None, labels, arrays | {"density": density.sum(axis=0)})


def check_two_electron(functions: int) -> None:
    pairs = functions * (functions + 1) // 2
    if (count := pairs * (pairs + 1) // 2) > limits.TWO_ELECTRON:
        raise StogsError(
            f"--two-electron lists at most {limits.TWO_ELECTRON:,} integrals, and {functions} functions have"
            f" {count:,}: take stogs.molecule into PySCF"
        )


def two_electron(mole: Any) -> tuple[TwoElectron, ...]:
    """With μ ≥ ν, λ ≥ σ and μν ≥ λσ, which is the order in which PySCF packs them."""
    pairs = [(i, j) for i in range(1, mole.nao + 1) for j in range(1, i + 1)]
    indices = [(*first, *second) for count, first in enumerate(pairs, 1) for second in pairs[:count]]
    return tuple(map(TwoElectron, indices, (mole.intor("int2e", aosym="s8").round(12) + 0.0).tolist()))
