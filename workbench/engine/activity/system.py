"""The gamma-phi condition of equilibrium: yi Φi P = xi γi Pi,sat.

Φ gathers what an ideal vapor leaves out: the vapor's fugacity coefficient, that of the pure saturated vapor, and the
Poynting factor.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.engine.activity.model import ActivityModel, times
from workbench.engine.activity.pure import PureLiquid, Volume
from workbench.engine.checks import Array
from workbench.engine.constants import R
from workbench.engine.errors import ExtrapolationWarning, warn

_HIGHEST_IDEAL_P = 1e6
_LOWEST_VIRIAL_Z = 0.8
_WILDEST_Q = 2.0  # gE/RT


@dataclass(frozen=True)
class VirialVapor:
    """`B` gives the matrix of second virial coefficients at T, in m³/mol."""

    B: Callable[[Array], Array]
    volumes: Sequence[Volume]


class Surroundings:
    """All that depends on T alone, computed once for a batch of temperatures."""

    def __init__(self, liquids: Sequence[PureLiquid], vapor: VirialVapor | None, T: Array) -> None:
        self.T, self.is_ideal = T, vapor is None
        curves: Array = np.moveaxis(np.array([liquid.vapor_pressure.ln(T) for liquid in liquids]), 0, -1)
        self.ln_Psat, self.ln_Psat_slope = curves[0], curves[1]
        if vapor:
            RT = R * T[..., None]
            self._B = vapor.B(T) / RT[..., None]
            self._v = np.exp(np.stack([volume.ln(T)[0] for volume in vapor.volumes], axis=-1)) / RT
            self._saturated = (self._v - self._B.diagonal(0, -1, -2)) * np.exp(self.ln_Psat)

    def ln_Phi(self, P: Array, y: Array) -> Array:
        """ln Φi = [(2 Σ yj Bij − B) P − Bii Pi,sat − vi (P − Pi,sat)]/RT, for a vapor with Z = 1 + BP/RT."""
        if self.is_ideal:
            return np.zeros(y.shape)
        pull = times(self._B, y)
        return (2 * pull - (y * pull).sum(axis=-1, keepdims=True) - self._v) * P[..., None] + self._saturated

    def binary_ln_Phi(self) -> tuple[Array, Array, Array]:
        """For a binary, ln Φ1 = a1 + (b1 + δ y2²) P, and likewise for 2. These are a, b and δ."""
        own = self._B.diagonal(0, -1, -2)
        return self._saturated.T, (own - self._v).T, 2 * self._B[:, 0, 1] - own.sum(axis=-1)

    def bubble(self, x: Array, ln_gammas: Array) -> tuple[Array, Array]:
        """The bubble pressure, and K = y/x there. Φ is near 1, so substituting it a few times is enough."""
        escaping = np.exp(ln_gammas + self.ln_Psat)
        P = (x * escaping).sum(axis=-1)
        K = escaping / P[..., None]
        if not self.is_ideal:
            limit = 0.6 / np.abs(self._B).max(
                axis=(-1, -2)
            )  # keeps a wild trial finite; `check` reports a result there
            for _ in range(100):
                corrected = escaping * np.exp(-self.ln_Phi(np.minimum(P, limit), x * K))
                P, before = (x * corrected).sum(axis=-1), K * P[..., None]
                K = corrected / P[..., None]
                if np.all(np.abs(corrected / before - 1) < 1e-12):
                    break
        return P, K

    def check(self, P: Array, y: Array) -> None:
        if self.is_ideal and np.any(P > _HIGHEST_IDEAL_P):
            warn(
                'Above 1 MPa a vapor is far from ideal. Try vapor="virial", or a cubic equation.', ExtrapolationWarning
            )
        if not self.is_ideal and np.any(1 + P * (y * times(self._B, y)).sum(axis=-1) < _LOWEST_VIRIAL_Z):
            warn("This vapor is too dense for a second virial coefficient. Use a cubic equation.", ExtrapolationWarning)


@dataclass(frozen=True)
class System:
    liquids: Sequence[PureLiquid]
    model: ActivityModel
    vapor: VirialVapor | None

    def at(self, T: Array) -> Surroundings:
        return Surroundings(self.liquids, self.vapor, T)

    def check(self, T: Array) -> None:
        for liquid in self.liquids:
            liquid.check(T)
        self.model._check(T)

    def measured_ln_gammas(self, T: Array, P: Array, x: Array, y: Array) -> Array:
        """ln γ = ln(y Φ P/(x Psat)). It is NaN for a component that was not found in both phases."""
        self.check(T)
        (here := self.at(T)).check(P, y)
        K = np.divide(y, x, out=np.full(x.shape, np.nan), where=(x > 0) & (y > 0))
        ln_gammas = np.log(K * P[..., None]) + here.ln_Phi(P, y) - here.ln_Psat
        if np.any(np.abs(np.nansum(x * ln_gammas, axis=-1)) > _WILDEST_Q):
            warn(
                "These pressures are very far from the compounds' vapor pressures. Is P in Pa, and are the compounds right?"
            )
        return ln_gammas
