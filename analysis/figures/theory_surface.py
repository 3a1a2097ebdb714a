"""The membrane around N point-like rods, and the forces on them. The paper stops at two rods."""

from typing import Any, Final

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import CenteredNorm, LightSource
from matplotlib.figure import Figure

from memrods.analysis import colours
from memrods.analysis.figures import style
from memrods.theory import RodSolution, solve_rods

UNITS: Final = {
    **dict.fromkeys(["x", "y", "z"], "r_rod"),
    **dict.fromkeys(["force_x", "force_y"], "kT/r_rod"),
    **dict.fromkeys(["torque", "kappa"], "kT"),
    "curvature": "1/r_rod",
    "tension": "kT/r_rod^2",
}
METADATA: Final = {
    "rod": "−1 on the membrane's grid; otherwise the index of the rod that the point lies on",
    "z": "positive curvature bulges towards +z",
}

_X, _Y, _Z = (rf"${name}/r_\mathrm{{rod}}$" for name in "xyz")


def make_table(solution: RodSolution | None = None, points: int = 141) -> pd.DataFrame:
    """Return the height on a square grid and along each rod, with the rods' forces and torques.

    Without a `solution`, take a band of five rods with oppositely curved legs on both sides.
    """
    solution = solution or _band_with_legs()
    r_rod, centres = solution.r_rod, solution.positions
    low, high = centres.min(axis=0), centres.max(axis=0)
    span = ((high - low).max() / 2 + 3 * r_rod) * np.linspace(-1, 1, points)
    x, y = np.meshgrid(*(middle + span for middle in (low + high) / 2))
    grid = pd.DataFrame({"rod": -1, "x": x.ravel(), "y": y.ravel()})

    along = r_rod * np.linspace(-0.5, 0.5, 9)
    rod = np.repeat(np.arange(len(centres)), len(along))
    rods = pd.DataFrame(
        {
            "rod": rod,
            "x": centres[rod, 0] + np.outer(np.cos(solution.angles), along).ravel(),
            "y": centres[rod, 1] + np.outer(np.sin(solution.angles), along).ravel(),
            "curvature": solution.curvatures[rod] * r_rod,
            "force_x": solution.forces[rod, 0] * r_rod,
            "force_y": solution.forces[rod, 1] * r_rod,
            "torque": solution.torques[rod],
            "kappa": solution.kappa,
            "tension": solution.tension * r_rod**2,
        }
    )
    table = pd.concat([grid, rods], ignore_index=True)
    table.insert(3, "z", solution.height(table["x"], table["y"]))
    table[["x", "y", "z"]] /= r_rod
    return table


def _band_with_legs() -> RodSolution:
    body = [(0.0, y) for y in 2.4 * np.arange(-2, 3)]
    legs = [(x, y) for x in (-2.2, 2.2) for y in 2.4 * np.arange(-1.5, 2)]
    # The paper's curvatures, 4 and −2, times the factor of 1/20 that it fits.
    curvatures = [0.2] * len(body) + [-0.1] * len(legs)
    return solve_rods(body + legs, 0.0, curvatures, kappa=15.0, tension=5.0)


@style.styled()
def draw(table: pd.DataFrame) -> Figure:
    grid = table[table["rod"] < 0].pivot(index="y", columns="x", values="z")
    rods = table[table["rod"] >= 0]
    figure = style.new_figure(style.PAGE, 3.2)
    cells = figure.add_gridspec(1, 2, width_ratios=(1.1, 1))
    oblique: Any = figure.add_subplot(cells[0], projection="3d", computed_zorder=False)
    above = figure.add_subplot(cells[1])
    reach = float(np.abs(grid.to_numpy()).max()) or 1.0
    scale = ScalarMappable(CenteredNorm(halfrange=1.25 * reach), colormaps["BrBG_r"])
    _draw_oblique(oblique, grid, scale)
    _draw_from_above(above, grid, rods.groupby("rod").mean(), scale)
    for _, rod in rods.groupby("rod"):
        curvature = rod["curvature"].iloc[0]
        colour = (
            colours.ROD_1 if curvature > 0 else colours.ROD_2 if curvature < 0 else colours.GREY
        )
        oblique.plot(rod["x"], rod["y"], rod["z"], color=colour, lw=2, solid_capstyle="round")
        above.plot(rod["x"], rod["y"], color=colour, lw=2.5, solid_capstyle="round")
    figure.colorbar(scale, cax=above.inset_axes((1.04, 0, 0.04, 1)), label=_Z)
    kappa, tension = rods[["kappa", "tension"]].iloc[0]
    oblique.set_title(
        rf"$\kappa={kappa:g}\,k_\mathrm{{B}}T$, "
        rf"$\gamma={tension:g}\,k_\mathrm{{B}}T/r_\mathrm{{rod}}^2$"
        "\n(height not to scale)",
    )
    above.set_title("red: $C>0$, blue: $C<0$\narrows: forces")
    style.label_panels([oblique, above])
    return figure


def _draw_oblique(panel: Any, grid: pd.DataFrame, scale: ScalarMappable) -> None:
    x, y = np.meshgrid(grid.columns, grid.index)
    z = grid.to_numpy()
    relief = 0.18
    stretch = relief * np.ptp(x) / (np.ptp(z) or 1.0)
    step = x[0, 1] - x[0, 0]
    lit = LightSource(250, 50).shade_rgb(
        scale.to_rgba(z)[..., :3], z, 0.5, "soft", vert_exag=stretch, dx=step, dy=step
    )
    smooth = {"rstride": 1, "cstride": 1, "linewidth": 0, "antialiased": False, "shade": False}
    panel.plot_surface(x, y, z, facecolors=0.92 * lit, rasterized=True, **smooth)
    panel.set_xlabel(_X, labelpad=-3)
    panel.set_ylabel(_Y, labelpad=-3)
    panel.set_box_aspect((1, 1, 1.15 * relief), zoom=1.15)
    panel.view_init(elev=40, azim=-80)
    panel.locator_params(nbins=4)
    panel.set_zticks([])
    panel.tick_params(pad=-2)
    panel.grid(False)
    panel.zaxis.line.set_visible(False)
    for axis in (panel.xaxis, panel.yaxis, panel.zaxis):
        axis.pane.set_visible(False)


def _draw_from_above(
    panel: Axes, grid: pd.DataFrame, rods: pd.DataFrame, scale: ScalarMappable
) -> None:
    field = (grid.columns, grid.index, grid.to_numpy())
    panel.pcolormesh(*field, cmap=scale.cmap, clim=scale.get_clim(), rasterized=True)
    panel.contour(*field, levels=10, colors="0.45", linewidths=0.3, linestyles="solid")
    panel.set(xlabel=_X, ylabel=_Y, aspect="equal")
    strongest = float(np.hypot(rods["force_x"], rods["force_y"]).max())
    if strongest > 0:
        arrows = rods[["x", "y", "force_x", "force_y"]].to_numpy().T
        drawn = panel.quiver(
            *arrows, angles="xy", scale_units="xy", scale=strongest / 1.2, width=0.005, zorder=3
        )
        unit = float(f"{strongest:.1g}")
        name = rf"${unit:g}\,k_\mathrm{{B}}T/r_\mathrm{{rod}}$"
        panel.quiverkey(drawn, 0.14, 0.04, unit, name, labelsep=0.05, fontproperties={"size": 8})
