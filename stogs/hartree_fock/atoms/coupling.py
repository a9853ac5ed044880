"""The electron repulsion of Hund's determinant, in Slater's radial integrals.

    E_ee = ½ Σ_ab Σ_k [ f_abk F^k(a, b) − g_abk G^k(a, b) ]

    f_abk = Σ_ij c^k(i, i) c^k(j, j)        g_abk = Σ_ij δ(spins) c^k(i, j)²

i and j run over the spin orbitals of subshells a and b, and c^k are Condon and Shortley's coefficients.
"""

from functools import cache
from math import sqrt

import numpy as np
from numpy.polynomial import legendre

from stogs.atoms.configurations import spin_orbitals
from stogs.maths.angular import angular
from stogs.maths.recurrence import polar_recurrence
from stogs.maths.values import Array, polar_values

Kind = tuple[int, int]  # l and the number of electrons: subshells of one kind share a Fock operator
_COSINES, _WEIGHTS = legendre.leggauss(16)  # exact up to l = 7


@cache
def _polar(l: int, m: int) -> Array:
    recurrence = polar_recurrence(l, abs(m), "slater", "volume")
    return polar_values(angular(l, m, "slater", "volume", True), m, recurrence, np.arccos(_COSINES))


def _gaunt(k: int, l1: int, m1: int, l2: int, m2: int) -> float:
    """c^k = √(4π/(2k + 1)) ∫ Y*_l1m1 Y_k,m1−m2 Y_l2m2 dΩ."""
    if abs(m1 - m2) > k:
        return 0.0
    integral = 2 * np.pi * _WEIGHTS @ (_polar(l1, m1) * _polar(k, m1 - m2) * _polar(l2, m2))
    return sqrt(4 * np.pi / (2 * k + 1)) * float(integral)


@cache
def coulomb_weights(a: Kind, b: Kind) -> dict[int, float]:
    def moment(k: int, kind: Kind) -> float:
        return sum(_gaunt(k, kind[0], m, kind[0], m) for m, _ in spin_orbitals(*kind))

    weights = {k: moment(k, a) * moment(k, b) for k in range(2, 2 * min(a[0], b[0]) + 1, 2)}
    return {0: float(a[1] * b[1])} | {k: weight for k, weight in weights.items() if abs(weight) > 1e-12}


@cache
def exchange_weights(a: Kind, b: Kind) -> dict[int, float]:
    pairs = [(m1, m2) for m1, spin in spin_orbitals(*a) for m2, other in spin_orbitals(*b) if spin == other]
    return {
        k: sum(_gaunt(k, a[0], m1, b[0], m2) ** 2 for m1, m2 in pairs)
        for k in range(abs(a[0] - b[0]), a[0] + b[0] + 1, 2)
    }
