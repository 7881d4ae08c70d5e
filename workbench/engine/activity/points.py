"""Λ12 and Λ21 from exactly two facts. Each case comes down to one equation in one unknown, which may have several roots."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, lambertw

from workbench.engine.activity.wilson import binary_ln_gammas
from workbench.engine.bracket import all_roots
from workbench.engine.checks import Array
from workbench.engine.errors import InputError, NoSolutionError, warn

Pair = tuple[float, float]


def from_infinite_dilution(gamma1: float, gamma2: float) -> list[Pair]:
    """Every solution of ln γ1∞ = 1 − ln Λ12 − Λ21 and ln γ2∞ = 1 − ln Λ21 − Λ12, by rising Λ12.

    The first gives Λ12 from Λ21, and the second is then an equation in u = ln Λ21. Its slope is 1 − Λ12 Λ21, which
    vanishes at two places if γ1∞ < 1 and otherwise nowhere. Between such places there is at most one root.
    """
    ln1, ln2 = np.log(gamma1), np.log(gamma2)

    def ln_Lambda12(u: float) -> float:
        return float(-np.expm1(u) - ln1)

    def mismatch(u: float) -> float:
        return float(ln2 + u + np.expm1(ln_Lambda12(u)))  # expm1 keeps the digits beside the ideal triple root

    turns = [np.log(-lambertw(-gamma1 / np.e, branch).real) for branch in (0, -1)] if gamma1 < 1 - 1e-15 else []
    fences = sorted({-ln2 - np.e / gamma1, *turns, 0.0, 2 - ln2})
    values = [mismatch(u) for u in fences]
    roots = [u for u, value in zip(fences, values, strict=True) if value == 0]
    for at in np.flatnonzero(np.sign(values[:-1]) * np.sign(values[1:]) < 0):
        roots.append(brentq(mismatch, fences[at], fences[at + 1], xtol=1e-15, maxiter=500))
    logarithms = sorted((ln_Lambda12(u), u) for u in roots)
    kept = [(float(np.exp(a)), float(np.exp(b))) for a, b in logarithms if min(a, b) > -700]
    if not kept:
        raise NoSolutionError("These γ∞ need a Λ below 10⁻³⁰⁰, which is too small to compute with. Check them.")
    if len(kept) < len(roots):
        warn(f"Of the {len(roots)} solutions, {len(roots) - len(kept)} had a Λ below 10⁻³⁰⁰, and could not be kept.")
    return kept


def _with_Q(x1: float, Q: float, mismatch: Callable[[Array, Array], Array]) -> list[Pair]:
    """The pairs that give this gE/RT at x1, and no mismatch.

    Wilson's equation can be written x1 ln(1 + Λ12 x2/x1) + x2 ln(1 + Λ21 x1/x2) = M, where M = −Δg(mixing)/RT.
    Both terms are positive, so the unknown is how M is shared between them.
    """
    x2 = 1 - x1
    M = -Q - x1 * np.log(x1) - x2 * np.log(x2)
    if M <= 0:
        raise NoSolutionError(
            f"At x1 = {x1:g}, these activity coefficients make mixing raise the Gibbs energy. That means two liquids, "
            "which Wilson's equation cannot represent: it would need Λ ≤ 0."
        )

    def pair(share: Array) -> tuple[Array, Array]:
        first, second = np.minimum(M * expit(share) / x1, 200), np.minimum(M * expit(-share) / x2, 200)
        return x1 / x2 * np.expm1(first), x2 / x1 * np.expm1(second)

    shares = all_roots(lambda share: mismatch(*pair(share)), np.linspace(-40, 40, 4001))
    return [(float(a), float(b)) for a, b in map(pair, np.array(shares))]


def _require_mixture(x1: float) -> None:
    if not 0 < x1 < 1:
        raise InputError(f"A pure liquid (x1 = {x1:g}) says nothing of Λ. Take a point near the middle.")


def from_one_point(x1: float, gamma1: float, gamma2: float) -> list[Pair]:
    """Every pair that gives both activity coefficients at x1."""
    _require_mixture(x1)
    if gamma1 == gamma2 == 1:
        return [(1.0, 1.0)]
    found = _with_Q(
        x1,
        x1 * np.log(gamma1) + (1 - x1) * np.log(gamma2),
        lambda *Lambdas: np.subtract(*binary_ln_gammas(x1, *Lambdas)) - np.log(gamma1 / gamma2),
    )
    if not found:
        raise NoSolutionError(
            f"No positive Λ12 and Λ21 give γ1 = {gamma1:.5g} and γ2 = {gamma2:.5g} at x1 = {x1:.4g}. Wilson's equation "
            "allows neither an activity x·γ above 1, which suggests two liquids, nor so lopsided a pair. Check the point."
        )
    return found


def from_two_points(x1: Array, gamma1: Array, gamma2: Array) -> list[Pair]:
    """Every pair that gives the measured gE/RT at both compositions."""
    for x in x1:
        _require_mixture(x)
    if x1[0] == x1[1]:
        raise InputError("The two points must have different compositions.")
    Q = x1 * np.log(gamma1) + (1 - x1) * np.log(gamma2)
    if not Q.any():
        return [(1.0, 1.0)]
    a, b = x1[1], 1 - x1[1]
    found = _with_Q(x1[0], Q[0], lambda L12, L21: Q[1] + a * np.log(a + L12 * b) + b * np.log(b + L21 * a))
    if not found:
        raise NoSolutionError(
            f"No positive Λ12 and Λ21 give gE/RT = {Q[0]:.4g} and {Q[1]:.4g} at these compositions. "
            "Small errors matter less if the points are farther apart, and away from the ends."
        )
    return found
