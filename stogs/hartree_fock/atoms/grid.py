"""Radial quadrature: Gauss-Legendre panels, halved wherever the basis needs it."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import legendre

from stogs import limits
from stogs.errors import StogsError
from stogs.maths.values import Array

ORDER = 20
_TOLERANCE = 1e-6  # of interpolation; a Gauss rule's error is about its square
_NODES, _WEIGHTS = legendre.leggauss(ORDER)
_TO_LEGENDRE = np.linalg.inv(legendre.legvander(_NODES, ORDER - 1))
# Row i integrates the interpolating polynomial from −1 to node i.
_RUNNING_INTEGRAL = legendre.legvander(_NODES, ORDER) @ legendre.legint(_TO_LEGENDRE, lbnd=-1)


def _points(starts: Array, ends: Array) -> Array:
    return np.asarray((starts + ends)[:, None] / 2 + (ends - starts)[:, None] / 2 * _NODES)


class Grid:
    def __init__(self, edges: Array) -> None:
        self._half_widths = np.diff(edges) / 2
        self.r = _points(edges[:-1], edges[1:]).ravel()
        self.weights = np.outer(self._half_widths, _WEIGHTS).ravel()
        self._kernels: dict[int, Array] = {}

    def kernel(self, k: int) -> Array:
        if k not in self._kernels:
            self._kernels[k] = self._kernel(k)
        return self._kernels[k]

    def _kernel(self, k: int) -> Array:
        """K with f·K·g = ∬ f(r) r_<^k / r_>^(k+1) g(s) dr ds.

        The kink at r = s is never integrated across: within a panel, s runs only up to r.
        """
        inner = np.tril(np.broadcast_to(self.weights, (self.r.size,) * 2))
        for panel, half_width in enumerate(self._half_widths):
            block = slice(panel * ORDER, (panel + 1) * ORDER)
            inner[block, block] = half_width * _RUNNING_INTEGRAL
        inner *= np.outer(self.weights / self.r ** (k + 1), self.r**k)
        return np.asarray(inner + inner.T)


def adapted_grid(functions: Callable[[Array], Array], innermost: float, outermost: float) -> Grid:
    """`functions` gives a row of values for each normalised function that must be resolved."""
    doublings = int(np.ceil(np.log2(outermost / innermost)))
    edges = np.array([0, *np.geomspace(innermost, outermost, doublings + 1)])
    starts, ends = edges[:-1], edges[1:]
    while starts.size:
        if edges.size > limits.GRID_PANELS:
            raise StogsError(
                "the radial grid cannot resolve this basis: use fewer functions, or n of 1 or more"
            )
        values = functions(_points(starts, ends).ravel()).reshape(-1, starts.size, ORDER)
        tails = abs(values @ _TO_LEGENDRE[-2:].T).max(axis=(0, 2)) * np.sqrt(ends - starts)
        starts, ends = starts[tails > _TOLERANCE], ends[tails > _TOLERANCE]
        middles = (starts + ends) / 2
        edges = np.sort(np.concatenate([edges, middles]))
        starts, ends = np.concatenate([starts, middles]), np.concatenate([middles, ends])
    return Grid(edges)
