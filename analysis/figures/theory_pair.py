"""Fig. 2: the energy of two rods against their distance, with and without tension."""

from typing import Final

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from memrods import theory
from memrods.analysis import colours
from memrods.analysis.figures import style

_ENERGIES: Final = {
    "energy": "the exact C1·C2 term at this xi",
    "tensionless": "the exact C1·C2 term without tension",
    "leading_order": "H(0), eq. (1)",
    "power_law": "H(1), with the self term at this xi",
}
UNITS: Final = {
    **dict.fromkeys(["theta1", "theta2"], "rad"),
    **dict.fromkeys(["xi", "r", "crossover"], "r_rod"),
    **dict.fromkeys(_ENERGIES, "κ C1 C2 r_rod^2"),
}
METADATA: Final = {"columns": _ENERGIES}

_ORIENTATIONS: Final = {
    "side to side": (np.pi / 2, np.pi / 2),
    "tip to tip": (0.0, 0.0),
    "tip to side": (0.0, np.pi / 2),
}
_ENERGY_LABEL: Final = (
    r"$H_\mathrm{int}\,/\,(\kappa\,|C_\mathrm{r1}C_\mathrm{r2}|\,r_\mathrm{rod}^2)$"
)


def make_table() -> pd.DataFrame:
    """Return a row per panel and distance. Panels a to c have ξ = r_rod, and d to f 20 r_rod."""
    columns = [("abc", 1.0, np.linspace(2, 8, 241)), ("def", 20.0, np.geomspace(2, 2000, 601))]
    return pd.concat(
        [
            _curves(letter, orientation, xi, r)
            for letters, xi, r in columns
            for letter, orientation in zip(letters, _ORIENTATIONS, strict=True)
        ],
        ignore_index=True,
    )


def _curves(letter: str, orientation: str, xi: float, r: NDArray[np.float64]) -> pd.DataFrame:
    theta1, theta2 = _ORIENTATIONS[orientation]
    pair, tension = (r, theta1, theta2, 1.0, 1.0, 1.0), xi**-2
    return pd.DataFrame(
        {
            "panel": letter,
            "orientation": orientation,
            "theta1": theta1,
            "theta2": theta2,
            "xi": xi,
            "crossover": theory.crossover_distance(theta1, theta2, 1.0, tension=tension),
            "r": r,
            "energy": theory.pair_energy(*pair, tension=tension),
            "tensionless": theory.pair_energy(*pair),
            "leading_order": theory.leading_order_energy(*pair),
            "power_law": theory.power_law_asymptote(*pair, tension=tension),
        }
    )


@style.styled()
def draw(table: pd.DataFrame) -> Figure:
    figure = style.new_figure(style.PAGE, 6.6)
    panels = figure.subplots(3, 2, sharex="col").T.ravel()
    for panel, (letter, rows) in zip(panels, table.groupby("panel"), strict=True):
        (_draw_linear if str(letter) in "abc" else _draw_logarithmic)(panel, rows)
        panel.set_xlim(rows["r"].min(), rows["r"].max())
        panel.set_title(
            rf"{rows['orientation'].iloc[0]}, $\xi/r_\mathrm{{rod}}={rows['xi'].iloc[0]:g}$"
        )
        _draw_rods(panel, rows["theta1"].iloc[0], rows["theta2"].iloc[0])
    keys = [
        Line2D([], [], color=colours.BLACK, label=r"$H_\mathrm{int}$, under tension"),
        Line2D([], [], color=colours.GREY, label=r"$\tilde H_\mathrm{int}$, no tension"),
        Line2D([], [], color="0.3", lw=0.8, label=r"$C_\mathrm{r1}C_\mathrm{r2}>0$"),
        Line2D([], [], color="0.3", lw=0.8, ls="--", label=r"$C_\mathrm{r1}C_\mathrm{r2}<0$"),
    ]
    panels[0].legend(handles=keys, loc="lower right", ncols=2)
    for panel in panels[3:]:
        panel.legend(loc="lower left")
    for panel in panels[2::3]:
        panel.set_xlabel(r"$R/r_\mathrm{rod}$")
    style.label_panels(panels)
    return figure


def _draw_linear(panel: Axes, rows: pd.DataFrame) -> None:
    panel.axhline(0, color="0.8", lw=0.5)
    for column, colour in (("tensionless", colours.GREY), ("energy", colours.BLACK)):
        panel.plot(rows["r"], rows[column], color=colour)
        panel.plot(rows["r"], -rows[column], color=colour, ls="--")
    panel.set_ylabel(_ENERGY_LABEL)


def _draw_logarithmic(panel: Axes, rows: pd.DataFrame) -> None:
    r, energy = rows["r"], rows["energy"]
    # A logarithmic axis shows whichever of the two signs of C1·C2 has a positive energy.
    for shown, line, sign in ((energy > 0, "-", ">"), (energy < 0, "--", "<")):
        if shown.any():
            name = rf"$H_\mathrm{{int}}$, $C_\mathrm{{r1}}C_\mathrm{{r2}}{sign}0$"
            panel.loglog(
                r, energy.abs().where(shown), line, color=colours.BLACK, label=name, zorder=3
            )
    for column, colour, name in (
        ("leading_order", colours.GREY, r"$|\tilde H_\mathrm{int}^{(0)}|\propto R^{-2}$"),
        ("power_law", colours.RED, r"$|H_\mathrm{int}^{(1)}|\propto R^{-4}$"),
    ):
        panel.loglog(r, rows[column].abs(), color=colour, lw=0.9, label=name)
    crossover = rows["crossover"].iloc[0]
    panel.axvline(crossover, color="0.35", lw=0.6, ls=":")
    multiple = crossover / rows["xi"].iloc[0]
    panel.text(1.1 * crossover, 3e-9, rf"$R={multiple:.2g}\,\xi$", fontsize=8)
    panel.set(ylim=(1e-9, 30), ylabel=_ENERGY_LABEL)


def _draw_rods(panel: Axes, theta1: float, theta2: float) -> None:
    inset = panel.inset_axes((0.7, 0.76, 0.26, 0.2), xlim=(-0.7, 2.3), ylim=(-0.7, 0.7))
    along = np.array([-0.5, 0.5])
    for x, polar, colour in ((0.0, theta1, colours.ROD_1), (1.6, np.pi - theta2, colours.ROD_2)):
        ends = (x + along * np.cos(polar), along * np.sin(polar))
        inset.plot(*ends, color=colour, lw=3, solid_capstyle="round")
    inset.set_aspect("equal")
    inset.set_axis_off()
