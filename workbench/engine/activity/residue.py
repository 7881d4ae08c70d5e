"""Residue curves of a ternary: how the liquid in an open pot drifts as it boils away. d ln xi/dξ = 1 − Ki."""

import numpy as np
from scipy.integrate import odeint
from scipy.interpolate import RectBivariateSpline
from scipy.special import softmax

from workbench.engine.activity.azeotropes import bubble_ratios
from workbench.engine.activity.system import System
from workbench.engine.checks import Array

_AXIS = (1 - np.cos(np.linspace(0, np.pi, 45))) / 2
_TIMES = np.r_[0, np.geomspace(1e-2, 1e4, 500)]
_SPACING = 0.004
KINDS = ("lowest boiling", "saddle", "highest boiling")


class ResidueMap:
    """Each K needs a bubble point. They are solved once, on a grid of x1 and x2/(x2 + x3), and interpolated."""

    def __init__(self, system: System, P: float) -> None:
        x1, share = (values.ravel() for values in np.meshgrid(_AXIS, _AXIS, indexing="ij"))
        K = bubble_ratios(system, np.column_stack([x1, (1 - x1) * share, (1 - x1) * (1 - share)]), None, P)
        self._ln_K = [RectBivariateSpline(_AXIS, _AXIS, np.log(column).reshape(len(_AXIS), -1)) for column in K.T]

    def _K(self, x: Array) -> Array:
        share = x[1] / (x[1] + x[2] + 1e-300)
        K = np.exp([spline(x[0], share, grid=False) for spline in self._ln_K])
        return K / (K @ x)

    def half(self, start: Array, direction: int) -> Array:
        """From the start to where boiling (+1) leads, or to where it came from (−1)."""
        with np.errstate(divide="ignore"):
            ln_start = np.log(start)

        def drift(u: Array, _: float) -> Array:
            amounts = np.exp((logs := ln_start + u) - logs.max())
            return direction * (1 - self._K(amounts / amounts.sum()))

        x = softmax(ln_start + odeint(drift, np.zeros(3), _TIMES, rtol=1e-6, atol=1e-6, mxstep=5000), axis=1)
        travelled = np.r_[0, np.abs(np.diff(x, axis=0)).max(axis=1).cumsum()]
        return x[np.unique(np.ceil(travelled / _SPACING), return_index=True)[1][:-1].tolist() + [-1]]

    def curve(self, start: Array) -> Array:
        """By rising boiling point."""
        return np.vstack([self.half(start, -1)[:0:-1], self.half(start, 1)])

    def _linearised(self, point: Array) -> tuple[Array, Array]:
        """The rates at which a small departure from a pure component or an azeotrope grows, and its directions."""
        inward = np.delete(np.eye(3), point.argmax(), 0) - np.eye(3)[point.argmax()]
        here, *moved = (x * (1 - self._K(x)) for x in (point, *(point + 1e-6 * inward)))
        rates, vectors = np.linalg.eig(np.delete(np.array(moved) - here, point.argmax(), 1).T / 1e-6)
        return rates.real, vectors.real.T @ inward

    def kind(self, point: Array) -> str:
        return KINDS[int((self._linearised(point)[0] < 0).sum())]

    def boundaries(self, azeotrope: Array) -> list[Array]:
        """The curves that start or end at a saddle and cross the inside of the triangle. No other curve crosses them."""
        if self.kind(azeotrope) != "saddle":
            return []
        starts = [
            (azeotrope + side * 2e-3 * vector, int(np.sign(rate)))
            for rate, vector in zip(*self._linearised(azeotrope), strict=True)
            for side in (1, -1)
        ]
        return [
            np.vstack([azeotrope, self.half(start, direction)]) for start, direction in starts if start.min() > 1e-6
        ]
