"""The least-squares expansion of a radial function in K Gaussians r^l exp(−αr²).

The coefficients are linear, so only ln α is searched (variable projection; Golub and Pereyra).
There are many local minima. The best few fits of K − 1 Gaussians each take one more, in every gap
between their exponents and at both ends. A fit therefore never has a larger error than the one before.
"""

from collections.abc import Callable
from math import lgamma, log
from threading import Lock
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack
from scipy.optimize import leastsq

from stogs.maths.values import Array
from stogs.progress import announce

_KEPT = 3
_SCOUTING_STEPS, _POLISHING_STEPS = 12, 300
# Two exponents may merge, with opposite coefficients so large that a molecular program loses its digits.
# A penalty on Σc², this fraction of the last fit's error, keeps them apart and moves no other fit.
_PENALTY = 1e-9
_DISTINCT = 1e-3  # relative difference in error between two minima


class Contraction(NamedTuple):
    """Coefficients multiply normalised primitives, in falling α. The sum is normalised."""

    exponents: tuple[float, ...]
    coefficients: tuple[float, ...]
    squared_error: float

    def scaled(self, zeta: float) -> "Contraction":
        return self._replace(exponents=tuple(alpha * zeta**2 for alpha in self.exponents))


class Fitter:
    """`radial` is normalised. `detail` is about its highest n, which sets how fine a grid it needs."""

    def __init__(self, radial: Callable[[Array], Array], l: int, detail: float) -> None:
        # The trapezoid rule in ln r converges exponentially for all these integrands.
        step = min(0.12, 0.55 / detail)
        logarithms = np.arange(-45, 36, step)
        target = radial(np.exp(logarithms)) * np.sqrt(step) * np.exp(1.5 * logarithms)
        first, *_, last = np.flatnonzero(abs(target) > 1e-10).tolist()
        # Near the nucleus the Gaussians go as r^l, however fast the function itself vanishes.
        first = min(first, max(int(abs(target).argmax()) - int(21 / (l + 1.5) / step), 0))
        kept = slice(first, last + int(0.7 / step))
        self._log_r2, self._target, self._order = 2 * logarithms[kept], target[kept], l + 1.5
        self._log_norm = (log(2 * step) + self._order * log(2) - lgamma(self._order)) / 2
        self._bounds = 3.5 - self._log_r2[-1], -self._log_r2[0] - 4
        self._lock = Lock()
        self._minima: list[list[Array]] = []
        self._fits: list[Contraction] = []
        self._last: tuple[bytes, tuple[Array, Array, Array]] | None = None

    def fit(self, count: int) -> Contraction:
        with self._lock:  # a Fitter is cached, so threads share it
            return self._fit(count)

    def _fit(self, count: int) -> Contraction:
        while len(self._fits) < count:
            announce(f"fitting {len(self._fits) + 1} Gaussians")
            self._minima.append(self._search())
            fit = self._contraction(self._refined(self._minima[-1][0]))
            if self._fits and fit.squared_error > self._fits[-1].squared_error:
                # Only rounding is left to fit, so the new Gaussian gets no weight.
                exponents, coefficients, error = self._fits[-1]
                fit = Contraction((3 * exponents[0], *exponents), (0.0, *coefficients), error)
            self._fits.append(fit)
        return self._fits[count - 1]

    def _contraction(self, log_alphas: Array) -> Contraction:
        coefficients = self._project(log_alphas)[2]
        fitted = self._primitives(log_alphas)[0] @ coefficients
        norm = np.linalg.norm(fitted)
        error = np.sum((fitted / norm - self._target) ** 2)
        return Contraction(
            tuple(np.exp(log_alphas).tolist()), tuple((coefficients / norm).tolist()), float(error)
        )

    def _refined(self, log_alphas: Array) -> Array:
        """Near a minimum the error is too flat to fix the last digits, but its gradient is not."""
        longest = 1e-3
        for _ in range(40):
            residual, jacobian = self._project(log_alphas)[:2]
            step = np.linalg.lstsq(jacobian, residual, rcond=None)[0]
            if not 1e-12 < abs(step).max() < longest:
                break
            log_alphas, longest = log_alphas - step, abs(step).max()
        return log_alphas

    def _search(self) -> list[Array]:
        scouted = self._best([self._descend(start, _SCOUTING_STEPS) for start in self._starts()], _KEPT + 1)
        return self._best([self._descend(start, _POLISHING_STEPS) for start in scouted], _KEPT)

    def _starts(self) -> list[Array]:
        scan = np.arange(*self._bounds, 0.25)
        if not self._minima:
            overlaps = abs(self._target @ self._primitives(scan)[0])
            return [scan[[index]] for index in np.argsort(-overlaps)[:12:2]]
        starts = []
        for old in self._minima[-1]:
            added = [old[0] + 1.3, *(old[:-1] + old[1:]) / 2, old[-1] - 0.7]
            # And where the residual is most like a Gaussian, which may be far from all the others.
            residual = self._project(old)[0][: self._target.size]
            added.append(scan[abs(residual @ self._primitives(scan)[0]).argmax()] + 0.01)
            starts += [np.append(old, new) for new in added]
        return starts

    def _best(self, candidates: list[tuple[float, Array]], count: int) -> list[Array]:
        kept: list[tuple[float, Array]] = []
        for error, log_alphas in sorted(candidates, key=lambda candidate: candidate[0]):
            if not kept or error > kept[-1][0] * (1 + _DISTINCT):
                kept.append((error, log_alphas))
        return [log_alphas for _, log_alphas in kept[:count]]

    def _descend(self, start: Array, steps: int) -> tuple[float, Array]:
        """Levenberg-Marquardt, with a first step short enough to stay in this basin."""
        offset = leastsq(
            lambda change: self._project(start + change)[0],
            np.zeros_like(start),
            Dfun=lambda change: self._project(start + change)[1],
            full_output=True,
            maxfev=steps,
            ftol=1e-12,
            xtol=1e-9,
            factor=0.5,
            diag=np.ones_like(start),
        )[0]
        log_alphas = np.sort(np.clip(start + offset, *self._bounds))[::-1]
        residual = self._project(log_alphas)[0]
        return float(residual @ residual), log_alphas

    def _primitives(self, log_alphas: Array) -> tuple[Array, Array]:
        """Normalised Gaussians times the root of the grid's weights, and their derivatives in ln α."""
        log_x = self._log_r2[:, None] + np.clip(log_alphas, *self._bounds)
        x = np.exp(log_x)
        # The floor avoids subnormal numbers, which are slow.
        values = np.exp(np.maximum(self._log_norm + self._order / 2 * log_x - x, -100))
        return values, values * (self._order / 2 - np.minimum(x, 1e3))

    def _project(self, log_alphas: Array) -> tuple[Array, Array, Array]:
        """The residual, its Jacobian in Kaufman's form, and the best coefficients."""
        if self._last is None or self._last[0] != log_alphas.tobytes():
            values, slopes = self._primitives(log_alphas)
            size, count = values.shape
            ridge = np.sqrt(_PENALTY * (self._fits[count - 2].squared_error if count > 1 else 0))
            factored, reflectors, *_ = lapack.dgeqrf(np.concatenate([values, ridge * np.eye(count)]))
            q = lapack.dorgqr(factored, reflectors)[0]
            components = self._target @ q[:size]
            coefficients = lapack.dtrtrs(factored[:count], components)[0]
            residual = q @ components
            residual[:size] -= self._target
            slopes *= coefficients
            jacobian = -q @ (q[:size].T @ slopes)
            jacobian[:size] += slopes
            self._last = log_alphas.tobytes(), (residual, jacobian, coefficients)
        return self._last[1]
