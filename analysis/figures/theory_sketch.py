"""Arrows, angle marks and labels for the figures that define a geometry."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.typing import ColorType

from memrods.analysis.colours import BLACK

# Points are complex numbers, x + iy, so that turning one is a multiplication.


def heading(angle: float) -> complex:
    return complex(np.exp(1j * angle))


def label(panel: Axes, point: complex, text: str, colour: ColorType = BLACK) -> None:
    panel.text(point.real, point.imag, text, color=colour, ha="center", va="center", fontsize=10)


def guide(panel: Axes, start: complex, end: complex) -> None:
    panel.plot([start.real, end.real], [start.imag, end.imag], color="0.35", lw=0.6, ls=(0, (4, 2)))


def arrow(panel: Axes, start: complex, end: complex, heads: str = "-|>") -> None:
    line = {"arrowstyle": heads, "color": BLACK, "lw": 0.7, "shrinkA": 0, "shrinkB": 0}
    panel.annotate(
        "",
        (end.real, end.imag),
        (start.real, start.imag),
        arrowprops=line | {"mutation_scale": 8},
        annotation_clip=False,
    )


def arc(
    panel: Axes, centre: complex, radius: float, start: float, end: float, head: bool = False
) -> None:
    """Mark the angle between two polar angles, in radians."""
    points = centre + radius * np.exp(1j * np.linspace(start, end, 40))
    panel.plot(points.real, points.imag, color=BLACK, lw=0.7)
    if head:
        arrow(panel, points[-6], points[-1])
