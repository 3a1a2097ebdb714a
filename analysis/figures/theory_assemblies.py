"""Fig. 11: the membrane across two parallel assemblies, with Appendix B's parameters marked."""

from itertools import pairwise
from typing import Final

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from memrods.analysis import colours
from memrods.analysis.figures import style
from memrods.analysis.figures.theory_sketch import arc, arrow, guide, heading, label
from memrods.theory import assembly_profile

_DISTANCE: Final = 2.0
_XI: Final = 1.0
UNITS: Final = {"c1": "1/r_rod", "c2": "1/r_rod", "xi": "r_rod", "x": "r_rod", "z": "r_rod"}
METADATA: Final = {"z": "zero at x = 0; positive curvature bulges towards +z, so z = −h"}


def make_table() -> pd.DataFrame:
    """Return the profiles for opposite and for like curvatures, in five pieces each."""
    edges = np.sort(np.add.outer([-_DISTANCE / 2, _DISTANCE / 2], [-0.5, 0.5]), axis=None)
    parts = ("left", "assembly_1", "between", "assembly_2", "right")
    pieces = []
    for case, c1, c2 in (("opposite", 1.0, -1.0), ("like", 1.0, 1.0)):
        for part, (start, end) in zip(parts, pairwise([-4.0, *edges, 4.0]), strict=True):
            x = np.linspace(start, end, 61)
            z = assembly_profile(x, _DISTANCE, c1, c2, kappa=1.0, tension=_XI**-2)
            columns = {"case": case, "c1": c1, "c2": c2, "xi": _XI, "part": part, "x": x, "z": z}
            pieces.append(pd.DataFrame(columns))
    return pd.concat(pieces, ignore_index=True)


@style.styled()
def draw(table: pd.DataFrame) -> Figure:
    figure = style.new_figure(style.PAGE, 4.1)
    panels = figure.subplots(2, 1, sharex=True, height_ratios=(2.6, 1.2))
    shades = {"assembly_1": colours.ROD_1, "assembly_2": colours.ROD_2}
    for panel, (_, profile) in zip(panels, table.groupby("case", sort=False), strict=True):
        for part, piece in profile.groupby("part"):
            if part in shades:
                panel.plot(piece["x"], piece["z"], color=shades[str(part)], lw=4, zorder=1.9)
            else:
                panel.plot(piece["x"], piece["z"], color=colours.BLACK, zorder=1.8)
        c1, c2, xi = profile[["c1", "c2", "xi"]].iloc[0]
        panel.set_title(
            rf"$C_\mathrm{{r1}}r_\mathrm{{rod}}={c1:g}$, $C_\mathrm{{r2}}r_\mathrm{{rod}}={c2:g}$, "
            rf"$\xi/r_\mathrm{{rod}}={xi:g}$"
        )
        panel.set(xlim=(table["x"].min(), table["x"].max()), ylabel=r"$z/r_\mathrm{rod}$")
        panel.set_aspect("equal")
    panels[0].set_ylim(-1.45, 1.15)
    panels[1].set(ylim=(-0.8, 0.4), xlabel=r"$x/r_\mathrm{rod}$")
    _mark_parameters(panels[0], table[table["case"] == table["case"].iloc[0]])
    style.label_panels(panels)
    return figure


def _mark_parameters(panel: Axes, profile: pd.DataFrame) -> None:
    guide(panel, profile["x"].min(), profile["x"].max())
    first, second = (
        _mark_assembly(panel, profile[profile["part"] == f"assembly_{k}"], k) for k in (1, 2)
    )
    level = -1.3j
    for centre in (first.real, second.real):
        guide(panel, centre + level + 0.2j, centre + level - 0.06j)
    arrow(panel, first.real + level, second.real + level, "<|-|>")
    label(panel, (first + second).real / 2 + level + 0.11j, "$R=2d$")


def _mark_assembly(panel: Axes, piece: pd.DataFrame, k: int) -> complex:
    """Mark the height, tilt, edge angle and width, and return the middle of the chord."""
    x, z = piece["x"].to_numpy(), piece["z"].to_numpy()
    left, right = complex(x[0], z[0]), complex(x[-1], z[-1])
    middle, tilt = (left + right) / 2, float(np.angle(right - left))
    bulge = np.sign(z[len(z) // 2] - middle.imag)

    arrow(panel, middle.real, middle)
    label(panel, middle.real + 0.14 + 0.45j * middle.imag, f"$h_{k}$")

    upright = bulge * np.pi / 2
    guide(panel, middle, middle + 0.62 * heading(upright))
    arrow(panel, middle, middle + 0.62 * heading(upright + tilt))
    arc(panel, middle, 0.45, upright, upright + tilt)
    label(panel, middle + 0.45 * heading(upright) - 0.14 * bulge * np.sign(-tilt), rf"$\alpha_{k}$")

    # γ is the angle between the chord and the tangent, here at the outer edge.
    edge, outward, end = (left, np.pi, 0) if k == 1 else (right, 0.0, -1)
    tangent = float(np.arctan(np.gradient(z, x, edge_order=2)[end]))
    guide(panel, 2 * middle - edge, edge + 0.75 * heading(outward + tilt))
    guide(panel, edge, edge + 0.75 * heading(outward + tangent))
    arc(panel, edge, 0.6, outward + tilt, outward + tangent)
    label(panel, edge + 0.75 * heading(outward + (2 * tilt + tangent) / 3), rf"$\gamma_{k}$")

    level = -0.35j * bulge
    for corner in (left, right):
        guide(panel, corner, corner.real + 1.15 * level)
    label(panel, middle.real + level - 0.16j * bulge, r"$2r=r_\mathrm{rod}$")
    arrow(panel, left.real + level, right.real + level, "<|-|>")
    return middle
