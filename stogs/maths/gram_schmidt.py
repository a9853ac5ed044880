"""Gram-Schmidt over a Gram matrix, whatever kind of number fills it.

    χ_k = η_k − Σ_{j<k} ⟨χ_j|η_k⟩ / ⟨χ_j|χ_j⟩ · χ_j

A function is the list of its coefficients on η_0 … η_k, so only the overlaps ⟨η_k|η_j⟩ are needed.
"""

from collections.abc import Iterator, Sequence
from operator import mul
from typing import Any

Scalar = Any  # Fraction, mpmath's mpf or a SymPy rational function


def gram_schmidt(overlaps: Sequence[Sequence[Scalar]]) -> Iterator[tuple[list[Scalar], Scalar]]:
    """The coefficients of each χ_k, with ⟨χ_k|χ_k⟩. Row k of `overlaps` starts with ⟨η_k|η_j⟩ for j ≤ k."""
    done: list[tuple[list[Scalar], Scalar]] = []
    for k, row in enumerate(overlaps):
        weights = [sum(map(mul, chi, row)) / squared_norm for chi, squared_norm in done]
        earlier = [-sum(weights[j] * done[j][0][i] for j in range(i, k)) for i in range(k)]
        chi = [*earlier, 1]
        # χ_k is orthogonal to every earlier η, so ⟨χ_k|χ_k⟩ = ⟨χ_k|η_k⟩.
        done.append((chi, sum(map(mul, chi, row))))
        yield done[-1]
