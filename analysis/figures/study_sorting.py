"""The sorting ratio and the force against the tether's curvature, with the fitted Gaussian."""

import math

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from memrods.analysis.estimators.sorting import SortingCurve
from memrods.analysis.estimators.uncertainty import exact
from memrods.analysis.figures import labels, style
from memrods.analysis.figures.study_panels import add_legend, curves_along, shades, with_unit


@style.styled()
def draw(table: pd.DataFrame) -> Figure:
    curves = curves_along(table, table.attrs["metadata"]["along"], also=["kind"])
    figure = style.new_figure(style.PAGE, 3 + 0.17 * len(curves))
    ratio, force = figure.subplots(1, 2, sharex=True)
    ratio.axhline(1, color="0.6", lw=0.5)
    entries = {}
    for (name, rows), shade in zip(curves.items(), shades(len(curves)), strict=True):
        for is_settled, points in rows.groupby("settled"):
            for panel, y in (ratio, "sorting"), (force, "tether_force"):
                errors = points[f"{y}_error"], points["curvature_error"]
                face = shade if is_settled or panel is force else "white"
                panel.errorbar(points["curvature"], points[y], *errors, "o", color=shade, mfc=face)
        first, c = rows.iloc[0], np.linspace(0, 1.1 * rows["curvature"].max())
        curve = SortingCurve(exact(first["peak"]), exact(first["width"]))
        text = ": ".join(filter(None, (name, _fit_text(first, table))))
        fitted = rows["curvature"][rows["settled"]]
        if first["peak"] < fitted.min() or first["peak"] > fitted.max():
            text += ", extrapolated"
        (entries[text],) = ratio.plot(c, curve.at(c), color=shade, lw=0.8)
        force.plot(
            c, c * (rows["bare_force"] / rows["curvature"]).mean(), "--", color=shade, lw=0.8
        )
    unit = table.attrs["units"]["curvature"]
    ratio.set(xlabel=f"curvature of the tether, 1/R ({unit})", ylabel="sorting ratio")
    force.set(xlabel=ratio.get_xlabel(), ylabel=with_unit("tether_force", table))
    for panel in ratio, force:
        panel.set(xlim=(0, None), ylim=(0, None))
    add_legend(figure, entries, loc="outside upper center")
    labels.state_sampling(figure, table, by_replica=True)
    return figure


def _fit_text(row: "pd.Series[float]", table: pd.DataFrame) -> str:
    if math.isnan(row["peak"]):
        return "no fit, which needs three settled radii and a maximum"
    numbers = (f"{key} {row[key]:.3g} ± {row[f'{key}_error']:.2g}" for key in ("peak", "width"))
    return f"{', '.join(numbers)} ({table.attrs['units']['peak']})"
