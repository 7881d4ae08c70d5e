"""What a traced line becomes: a curve of equilibrium states that ends on, or passes through, exact critical points."""

from dataclasses import dataclass, replace

import numpy as np

from workbench.engine.checks import Array, frozen
from workbench.engine.cubic import critical
from workbench.engine.cubic.coexistence import BETA, BLEND, FREE_X, FREE_Y, LN_K, LN_P, LN_T, Coexistence, contrast
from workbench.engine.cubic.continuation import AT_CRITICAL, Limit, Line, evaluate, trace
from workbench.engine.cubic.flash_fraction import mirrored
from workbench.engine.cubic.mixture import Mixture
from workbench.engine.cubic.refinement import critical_fractions, cubics
from workbench.engine.cubic.results import FlashResult
from workbench.engine.cubic.states import States


@dataclass(frozen=True)
class Point:
    T: float
    P: float


class Curve(FlashResult):
    """States in order along a line. `stable` is false where a third phase would form; `ended` says why each end is there."""

    def __init__(self, mixture: Mixture, z: Array, states: States, present: Array, ended: tuple[str, str]) -> None:
        feed = np.broadcast_to(z, states.x.shape)
        super().__init__(mixture, feed, states, states.T.shape, present)
        self._ended = ended

    ended = property(lambda self: self._ended)
    stable = property(lambda self: frozen(~self._states.third_phase))
    x1 = property(lambda self: self.x[:, 0])
    y1 = property(lambda self: self.y[:, 0])

    def __repr__(self) -> str:
        start, end = self.ended
        return f"Curve of {len(self.T)} states, " + (
            f"with both ends at {end}" if start == end else f"from {start} to {end}"
        )


def backward(line: Line) -> Line:
    return replace(line, points=line.points[:, ::-1], tangents=-line.tangents[:, ::-1])


def mirror_image(line: Line) -> Line:
    return replace(line, points=mirrored(line.points), tangents=mirrored(line.tangents) - mirrored(0 * line.tangents))


def part(line: Line, nodes: slice) -> Line:
    return replace(line, points=line.points[:, nodes], tangents=line.tangents[:, nodes])


def chained(first: Line, second: Line) -> Line:
    return replace(
        second, points=np.hstack([first.points, second.points]), tangents=np.hstack([first.tangents, second.tangents])
    )


def with_critical_points(system: Coexistence, line: Line) -> tuple[Array, Array]:
    """The line's points with its critical points among them, and the positions of those."""
    intervals, fractions = critical_fractions(line)
    if not len(intervals):
        return line.points, intervals
    points = evaluate(cubics(line)[0].take(intervals, -1), fractions)
    points[LN_K], points[FREE_X:] = 0, points[FREE_X:].mean(axis=0)
    _solve_criteria(system, points, line.held)
    return np.insert(line.points, intervals + 1, points, axis=1), intervals + 1 + np.arange(len(intervals))


def _solve_criteria(system: Coexistence, points: Array, held: Array) -> None:
    """Correct interpolated critical points in place. If T or P is held, it is the composition that gives way."""
    given = next((row for row in (LN_T, LN_P) if held[:, row].any()), None)

    def solved(blend: Array) -> tuple[Array, Array]:
        z = system.z + blend * system.towards
        ln_T, free, converged = critical.polish(system.mixture, z, points[LN_T], points[FREE_X])
        own = points.copy()
        own[LN_T], own[BLEND], own[FREE_X:] = ln_T, blend, free
        with np.errstate(invalid="ignore"):
            own[LN_P] = np.log(critical.state_of(system.mixture, z, ln_T, free)[1])
        return own, converged

    exact, converged = solved(points[BLEND])
    if given is not None:
        nudge = np.where(points[BLEND] < 0.5, 1e-6, -1e-6)
        slope = (solved(points[BLEND] + nudge)[0][given] - exact[given]) / nudge
        for _ in range(5):
            if np.all(np.abs(miss := points[given] - exact[given]) < 1e-10):
                break
            exact, converged = solved(np.nan_to_num(exact[BLEND] + miss / slope).clip(0, 1))
        converged &= np.abs(exact[given] - points[given]) < 1e-7
        exact[given] = points[given]
    good = converged & (np.abs(exact - points).max(axis=0) < 0.02)
    points[:, good] = exact[:, good]


def up_to_critical(system: Coexistence, line: Line) -> Array:
    """The points of a line that was stopped by a critical point, cut off exactly there."""
    points, places = with_critical_points(system, line)
    return points[:, : places[-1] + 1] if line.ended == AT_CRITICAL and len(places) else points


def critical_column(system: Coexistence, point: critical.CriticalPoint, beta: float) -> Array:
    free = np.log(point.V / (system.mixture.b * system.z).sum() - 1)
    return np.r_[np.zeros(len(system.z)), np.log([point.T, point.P]), beta, 0, free, free][:, None]


def from_critical(system: Coexistence, at: Array, held: Array, limits: list[Limit], stop_at_critical: bool) -> Line:
    """The line that leaves the critical point `at`, with y the lighter phase. Its first node lies on the far side.

    The two phases part along the eigenvector of the criteria: z ± ε·Δn, both in the critical volume.
    """
    mixture, z = system.mixture, system.z + at[BLEND] * system.towards
    change = np.sqrt(z) * critical.criteria(mixture, z, at[LN_T], at[FREE_X])[1]
    by_ln_b = (mixture.b * change).sum() / (mixture.b * z).sum()
    direction = np.zeros_like(at)
    direction[LN_K] = change / np.maximum(z, 1e-300) - change.sum()
    direction[FREE_Y] = -by_ln_b * (1 + np.exp(-at[FREE_X]))
    direction *= np.sign(direction[FREE_Y]) / np.abs(direction).max()
    heading = direction.copy()
    heading[FREE_X] = -heading[FREE_Y]
    for distance in (0.06, 0.015, 0.004):  # a small island is not as wide as the first
        guesses = at + direction * np.array([-distance, distance])
        guesses[FREE_X:] -= (
            guesses[BETA] * direction[FREE_Y] * np.array([-distance, distance])
        )  # the feed keeps its volume
        start = system.solve(guesses, np.vstack([held, heading.T]), tolerance=1e-5, most=12)
        if start.converged.all() and np.abs(start.points - guesses).max() < 0.3:
            (line,) = trace(system, start.points[:, 1:], heading, held, limits, stop_at_critical)
            if line.points.shape[1] > 1:
                return chained(Line(start.points[:, :1], start.tangents[:, :1], held, ""), line)
    return Line(at[:, :0], at[:, :0], held, "no starting point")


def rough_critical_point(line: Line) -> Array:
    intervals, fractions = critical_fractions(line)
    return evaluate(cubics(line)[0].take(intervals, -1), fractions)


def is_critical(points: Array) -> Array:
    return np.abs(contrast(points)).max(axis=0) == 0
