"""How much binds: against the solution, and against the curvature of tubes."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from memrods.analysis.figures import labels, style
from memrods.analysis.figures.study_panels import add_legend, curves_along, shades, with_unit

_OF_SOLUTION = ".concentration", ".chemical_potential", "set.stage"


@style.styled()
def draw(table: pd.DataFrame) -> Figure:
    tubes = table[table["geometry"] == "tube"]
    senses = tubes["curvature"].round(6).nunique() > 1 and "set.radius" in table
    figure = style.new_figure(style.PAGE if senses else 4.4, 3.2)
    first, *others = figure.subplots(1, 1 + senses, squeeze=False)[0]
    solution = "concentration" if table["concentration"].notna().all() else "chemical_potential"
    swept = [key for key in table.attrs["metadata"]["swept"] if key.endswith(_OF_SOLUTION)]
    _plot(first, table, swept, solution, "coverage")
    if solution == "concentration":
        first.set_xscale("log")
        first.xaxis.set(major_formatter="{x:g}", minor_formatter=NullFormatter())
    first.set_ylim(bottom=0)
    for panel in others:
        _plot(panel, tubes, ["set.radius", "set.particles"], "curvature", "gain")
    labels.state_sampling(figure, table, by_replica=True)
    return figure


def _plot(panel: Axes, table: pd.DataFrame, along: list[str], x: str, y: str) -> None:
    curves = curves_along(table, along, also=["kind"])
    # Single points belong to the other panel's sweep.
    curves = {name: rows for name, rows in curves.items() if len(rows) > 1} or curves
    entries = {}
    for (name, rows), shade in zip(curves.items(), shades(len(curves)), strict=True):
        rows = rows.sort_values(x)
        entries[name] = panel.errorbar(rows[x], rows[y], rows[f"{y}_error"], fmt="o", color=shade)
        panel.plot(
            rows[x], rows[f"{y}_theory"], "--" if len(rows) > 1 else "_", color=shade, lw=0.8
        )
    panel.set(xlabel=with_unit(x, table), ylabel=with_unit(y, table))
    if len(curves) > 1:
        add_legend(panel, entries, fontsize=7)
