"""Each quantity of a user's study against time, with a curve for each condition."""

import pandas as pd
from matplotlib.figure import Figure

from memrods.analysis.figures import labels, style
from memrods.analysis.figures.study_panels import by_condition, make_panels, shades


@style.styled()
def draw(table: pd.DataFrame) -> Figure:
    curves = by_condition(table)
    figure, panels = make_panels(table, list(curves))
    for quantity, panel in panels.items():
        for rows, shade in zip(curves.values(), shades(len(curves)), strict=True):
            time, mean, error = (rows[key] for key in ("time", quantity, f"{quantity}_error"))
            panel.plot(time, mean, color=shade, lw=0.9)
            panel.fill_between(time, mean - error, mean + error, color=shade, alpha=0.2, lw=0)
        panel.set(xlabel=labels.TIME, xlim=(0, table["time"].max()))
    return figure
