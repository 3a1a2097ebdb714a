"""Fig. 1: the distance and the angles of two rods, seen from above."""

from typing import Final

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from memrods.analysis import colours
from memrods.analysis.figures import style
from memrods.analysis.figures.theory_sketch import arc, arrow, guide, heading, label
from memrods.theory import pair_angles

UNITS: Final = {"x": "r_rod", "y": "r_rod", "theta": "rad"}
METADATA: Final = {"theta": "anticlockwise from r_12 for rod 1, clockwise from r_21 for rod 2"}


def make_table() -> pd.DataFrame:
    """Return a row per rod: its centre, its unit axis, and the angle that the theory gives it."""
    centres = np.array([[0.0, 0.0], [2.4, 0.0]])
    polar = np.radians([60.0, 140.0])
    axes = np.column_stack([np.cos(polar), np.sin(polar)])
    return pd.DataFrame(
        {
            "rod": [1, 2],
            "x": centres[:, 0],
            "y": centres[:, 1],
            "u_x": axes[:, 0],
            "u_y": axes[:, 1],
            "theta": np.array(pair_angles(centres[1] - centres[0], axes[0], axes[1])),
        }
    )


@style.styled()
def draw(table: pd.DataFrame) -> Figure:
    figure = style.new_figure(style.COLUMN, 1.9)
    panel = figure.subplots()
    centres = table["x"].to_numpy() + 1j * table["y"].to_numpy()
    axes = table["u_x"].to_numpy() + 1j * table["u_y"].to_numpy()
    guide(panel, *centres)
    for k, (colour, sense) in enumerate([(colours.ROD_1, 1), (colours.ROD_2, -1)]):
        centre, axis, turn = centres[k], axes[k], sense * table["theta"].iloc[k]
        towards = float(np.angle(centres[1 - k] - centre))
        ends = centre + axis * np.array([-0.45, 0.45])
        panel.plot(ends.real, ends.imag, color=colour, lw=8, solid_capstyle="round", alpha=0.85)
        panel.plot(centre.real, centre.imag, "o", color=colours.BLACK, markersize=3)
        arrow(panel, centre, centre + 0.92 * axis)
        label(panel, centre + 1.04 * axis, rf"$\mathbf{{u}}_{k + 1}$")
        arrow(panel, centre, centre + 0.95 * heading(towards))
        name = rf"$\mathbf{{r}}_{{{k + 1}{2 - k}}}/R$"
        label(panel, centre + 0.8 * heading(towards) - 0.15j, name)
        arc(panel, centre, 0.62, towards, towards + turn, head=True)
        label(panel, centre + 0.76 * heading(towards + turn / 2), rf"$\theta_{k + 1}$")
        label(panel, centre - 0.32 * sense + 0.2j, rf"$C_\mathrm{{r{k + 1}}}$", colour)
        guide(panel, centre, centre - 0.7j)
    arrow(panel, centres[0] - 0.62j, centres[1] - 0.62j, "<|-|>")
    label(panel, centres.mean() - 0.51j, "$R$")
    panel.set(xlim=(centres[0].real - 0.55, centres[1].real + 0.55), ylim=(-0.75, 1.05))
    panel.set_aspect("equal")
    panel.set_axis_off()
    return figure
