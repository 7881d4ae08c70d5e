"""Liquids that boil without changing their composition: K = 1 for every component that is present."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from workbench.engine.activity.equilibrium import split, temperature
from workbench.engine.activity.model import binary
from workbench.engine.activity.system import System
from workbench.engine.bracket import all_roots
from workbench.engine.checks import Array


def lattice(size: int, divisions: int) -> Array:
    """Every composition whose mole fractions are multiples of 1/divisions."""
    cuts = np.array(list(combinations(range(divisions + size - 1), size - 1)))
    return (np.diff(cuts, prepend=-1, append=divisions + size - 1) - 1) / divisions


def bubble_ratios(system: System, x: Array, T: float | None, P: float | None) -> Array:
    """K at the bubble points of these liquids."""
    beta = np.zeros(len(x))
    Ts = temperature(system, x, beta + P, beta) if P is not None else np.full(len(x), T)
    return split(system, system.at(Ts), x, beta)[2]


def azeotropes(system: System, T: float | None, P: float | None) -> list[Array]:
    """Their compositions: those of every pair, then of every triple, and so on."""
    size = len(system.liquids)
    found: list[Array] = []
    for members in (group for count in range(2, size + 1) for group in combinations(range(size), count)):
        embed = np.eye(size)[list(members)]

        def ln_volatilities(x: Array, embed: Array = embed) -> Array:
            ln_K = np.log(bubble_ratios(system, x @ embed, T, P)) @ embed.T
            return ln_K[:, :-1] - ln_K[:, -1:]

        search = _of_a_pair(ln_volatilities) if len(members) == 2 else _of_several(ln_volatilities, len(members))
        found += [x @ embed for x in search]
    return found


def _of_a_pair(ln_volatilities: Callable[[Array], Array]) -> list[Array]:
    grid = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2
    roots = all_roots(lambda x1: ln_volatilities(binary(x1))[:, 0], grid)
    return [] if len(roots) >= len(grid) else [binary(x1) for x1 in roots if 0 < x1 < 1]  # twins boil alike everywhere


def _of_several(ln_volatilities: Callable[[Array], Array], size: int) -> list[Array]:
    """Newton's method from a lattice of starts, all at once. Most run into an edge, and are dropped there."""
    x = lattice(size, 4 if size < 5 else 2) + 0.1
    x /= x.sum(axis=-1, keepdims=True)
    moves, nudge = np.eye(size)[:-1] - np.eye(size)[-1], 1e-7
    found: list[Array] = []
    for _ in range(40):
        probes = x[:, None, :] + nudge * np.vstack([np.zeros(size), moves])
        values = ln_volatilities(probes.reshape(-1, size)).reshape(len(x), size, size - 1)
        done = np.abs(values[:, 0]).max(axis=-1) < 1e-10
        for point in x[done]:
            if all(np.abs(point - other).max() > 1e-5 for other in found):
                found.append(point)
        jacobian = (values[:, 1:] - values[:, :1]).mT / nudge
        step = -(np.linalg.pinv(jacobian) @ values[:, 0, :, None])[..., 0] @ moves
        x = x + step / np.maximum(1, (-step / x).max(axis=-1, keepdims=True) / 0.9)
        if not len(x := x[~done & (x.min(axis=-1) > 1e-6)]):
            break
    return found
