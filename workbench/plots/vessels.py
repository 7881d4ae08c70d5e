"""Drawings of the apparatus: a cylinder with its piston, and a flash drum."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from workbench.plots import style

_WALL: dict[str, Any] = {"color": style.INK, "linewidth": 2, "gid": "guide"}


def _fill(ax: Axes, left: float, width: float, bottom: float, height: float, liquid_share: float) -> None:
    level = height * liquid_share
    ax.add_patch(Rectangle((left, bottom), width, level, facecolor=style.BLUE, alpha=0.75, linewidth=0))
    ax.add_patch(Rectangle((left, bottom + level), width, height - level, facecolor=style.RED, alpha=0.15, linewidth=0))


def cylinder(ax: Axes, travel: float, liquid_share: float, contents: str) -> None:
    """`travel` is the piston's height from 0 to 1, and `liquid_share` the part of the volume that is liquid."""
    style.canvas(ax)
    top = 0.08 + 0.78 * travel
    _fill(ax, 0.25, 0.5, 0.08, top - 0.08, liquid_share)
    ax.add_patch(Rectangle((0.25, top), 0.5, 0.035, color=style.GREY))
    ax.add_patch(Rectangle((0.48, top), 0.04, 1 - top, color=style.GREY))
    ax.plot([0.25, 0.25, 0.75, 0.75], [0.92, 0.08, 0.08, 0.92], **_WALL)
    style.caption(ax, 0.5, 0.02, contents)


def drum(ax: Axes, liquid_share: float, top: str, bottom: str) -> None:
    """The level shows the share of the moles that leave as liquid."""
    style.canvas(ax)
    _fill(ax, 0.2, 0.26, 0.2, 0.6, liquid_share)
    ax.plot([0.2, 0.2, 0.46, 0.46, 0.2], [0.2, 0.8, 0.8, 0.2, 0.2], **_WALL)
    ax.plot(
        style.joined([0, 0.18], [0.33, 0.33, 0.5], [0.33, 0.33, 0.5]),
        style.joined([0.5, 0.5], [0.8, 0.92, 0.92], [0.2, 0.08, 0.08]),
        **_WALL,
    )
    ax.plot([0.17, 0.5, 0.5], [0.5, 0.92, 0.08], marker=">", linestyle="", color=style.INK, gid="guide")
    style.fixed(ax.text(0, 0.56, "feed", va="center", fontsize=10))
    for y, text in ((0.92, top), (0.08, bottom)):
        ax.text(0.56, y, text, va="center", fontsize=10)
