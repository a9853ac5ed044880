"""Values of sums of Slater functions, in floating point wherever that is safe.

η(r) = (2ζ)^(3/2) / √Γ(2n + 1) · t^(n−1) e^(−t/2),    t = 2ζr
"""

from collections.abc import Sequence
from math import lgamma

import numpy as np

from stogs.maths.precision import real, reals
from stogs.maths.slater import Rows, Slater, digits_lost, normaliser
from stogs.maths.values import Array, log_power


def slater_values(functions: Sequence[Slater], r: Array) -> Array:
    """The normalised functions, one along each row."""
    rows = []
    for function in functions:
        n, zeta = float(function.n), float(function.zeta)
        t = np.minimum(2 * zeta * r, 1e6)
        rows.append((2 * zeta) ** 1.5 * np.exp(log_power(t, n - 1) - t / 2 - lgamma(2 * n + 1) / 2))
    return np.array(rows)


def combination_values(
    functions: Sequence[Slater], coefficients: Rows, r: Array, tolerable_loss: int = 4, slopes: bool = False
) -> Array:
    """Σ_j C_ij η_j(r) for each row i; with `slopes`, d(r Σ)/dr. mpmath sums what would cancel too far."""
    lost = int(max(map(digits_lost, coefficients)))
    if lost < tolerable_loss:
        values = slater_values(functions, r)
        if slopes:
            values *= np.array([float(f.n) - float(f.zeta) * r for f in functions])
        return np.tensordot(np.array(coefficients, dtype=float), values, 1)
    mp = reals(lost + 20)
    parts = [(normaliser(f, mp), real(f.n, mp), real(f.zeta, mp)) for f in functions]
    sums = np.empty((len(coefficients), r.size))
    for index, radius in enumerate(map(mp.mpf, np.minimum(r, 1e30).flat)):
        terms = [constant * radius ** (n - 1) * mp.exp(-zeta * radius) for constant, n, zeta in parts]
        if slopes:
            terms = [term * (n - zeta * radius) for term, (_, n, zeta) in zip(terms, parts, strict=True)]
        sums[:, index] = [float(mp.fdot(row, terms)) for row in coefficients]
    return sums.reshape((len(coefficients), *r.shape))
