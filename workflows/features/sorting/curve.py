"""The sorting ratio and the force against the curvature, beside the theory and a user's data."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import cycle
from typing import Any, Final

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from memrods.analysis.estimators.sorting import SortingCurve, fit_sorting, tensions_of_tubes
from memrods.analysis.estimators.uncertainty import Estimate, exact, propagate
from memrods.analysis.figures import assay, style
from memrods.analysis.figures.study_panels import add_legend, curves_along, shades
from memrods.workflows.features.sorting.hard_rods import outline
from memrods.workflows.features.sorting.measured import as_shown, points_of
from memrods.workflows.features.sorting.prediction import prediction_for
from memrods.workflows.features.sorting.rows import rows_of
from memrods.workflows.report.layout import Content
from memrods.workflows.report.results import Results
from memrods.workflows.report.standard import conditions
from memrods.workflows.report.standard.conditions import SET
from memrods.workflows.report.tables import cells, with_errors
from memrods.workflows.study.plan import Case

_ALONG: Final = [
    SET + key
    for key in (
        *("tension", "tether_radius", "radius", "force", "duration"),
        *("pressure", "particles", "extension"),
    )
]
"""Conditions that differ only in these lie on one curve."""
_UNITS: Final = with_errors(
    dict.fromkeys(("curvature", "peak", "width"), "1/r_rod")
    | {"tether_force": "kT/r_rod", "tension": "kT/r_rod^2"}
) | {"bare_force": "kT/r_rod", "theory_force": "kT/r_rod", "filling_time": "τ"}
_FORCE: Final = "tether_force"
_LEAST_SPACING: Final = 1.05
"""Of two curvatures. Closer ones give no slope of the force."""


def table(results: Results, cases: Sequence[Case]) -> Content:
    """Return a row for each condition and protein, with the `peak` and `width` of its curve."""
    warnings: list[str] = []
    found = [(case, row) for case in cases for row in rows_of(results, case, warnings)]
    rows = pd.DataFrame([row for _, row in found])
    for name in "tension", "tension_error", "theory_sorting", "theory_force":
        rows[name] = rows.reindex(columns=[name])[name].astype(float)
    others = [key for key in rows.columns if key.startswith(SET) and key not in _ALONG]
    first, lines = cases[0].condition, []
    for _, curve in rows.groupby(["kind", *others], dropna=False):
        settled, condition = curve[curve["settled"]], found[curve.index[0]][0].condition
        fit = fit_sorting(settled["curvature"], settled["sorting"], settled["sorting_error"])
        for name, value in (cells("peak", fit.peak) | cells("width", fit.width)).items():
            rows.loc[curve.index, name] = value
        if condition.geometry == "tube" and condition.pressure is None:
            rows.update(_tensions(settled.sort_values("curvature")))
        curvatures = curve["curvature"].dropna()
        if len(curvatures) and (prediction := prediction_for(condition, curve)):
            expected = prediction.at(curvatures.to_numpy())[["sorting", _FORCE]]
            rows.loc[curvatures.index, ["theory_sorting", "theory_force"]] = expected.to_numpy()
            line = prediction.at(np.linspace(0.001, 1.1, 80) * curvatures.max())
            lines.append(as_shown(line, first.laboratory))
            lines[-1].attrs |= {"row": curve.index[0], "is_fitted": prediction.is_fitted}
    measured = pd.DataFrame({"coverage": [], "curvature": []})
    if data := first.assay():
        segments = getattr(next(iter(first.kinds.values())), "segments", 1)
        points = points_of(data, outline(segments))
        measured = as_shown(points, first.laboratory).rename(columns=_as_simulated)
    units, told = _UNITS | conditions.swept_units(results), list(dict.fromkeys(warnings))
    return Content(rows, units, (lines, measured), {"along": _ALONG}, told)


def _as_simulated(column: str) -> str:
    return column.replace("force", _FORCE)


def _tensions(tubes: pd.DataFrame) -> pd.DataFrame:
    """A periodic tube has no flat part, so its tension follows from the forces of wider ones."""
    tubes = tubes[~(tubes["curvature"] < _LEAST_SPACING * tubes["curvature"].shift())]
    if len(tubes) < 3:
        return pd.DataFrame()
    measured = tubes[[_FORCE, f"{_FORCE}_error"]].fillna(0).to_numpy()
    forces = [Estimate(force, error, 0) for force, error in measured]

    def tension(place: int, *values: float) -> float:
        return float(tensions_of_tubes(tubes["curvature"], *values)[place])

    found = (propagate(partial(tension, place), *forces) for place in range(len(tubes)))
    return pd.DataFrame([cells("tension", one) for one in found], tubes.index).replace(0, np.nan)


@style.styled()
def draw(table: pd.DataFrame, lines: Sequence[pd.DataFrame], measured: pd.DataFrame) -> Figure:
    curves = curves_along(table, table.attrs["metadata"]["along"], also=["kind"])
    groups, views = assay.by_coverage(measured), [("curvature", "sorting"), ("curvature", _FORCE)]
    if any(assay.has_points(rows, "tension", _FORCE) for rows in (table, measured)):
        views.append(("tension", _FORCE))
    if assay.has_points(measured[measured["curvature"].isna()], "tension", "sorting"):
        views.append(("tension", "sorting"))
    down = 1 + (len(views) == 4)
    figure = style.new_figure(style.PAGE, 0.4 + 2.4 * down + 0.17 * (len(curves) + len(groups)))
    panels = dict(zip(views, figure.subplots(down, len(views) // down).flat, strict=True))
    entries: dict[str, Any] = {}
    for (name, rows), shade in zip(curves.items(), shades(len(curves)), strict=True):
        line = next((line for line in lines if line.attrs["row"] in rows.index), None)
        text = ": ".join(filter(None, (name, _fit_text(rows, table))))
        if line is not None and line.attrs["is_fitted"]:
            text += "; the theory's K is fitted"
        for (x, y), panel in panels.items():
            entries[text] = _draw_curve(panel, x, y, rows, shade)
            if line is not None:
                panel.plot(assay.across(line, x)[0], line[y], color=shade, lw=0.9)
    for (name, rows), grey in zip(groups.items(), cycle(("0", "0.45", "0.7")), strict=False):
        for (x, y), panel in panels.items():
            entries[f"data, {name}"] = assay.draw_points(
                panel, rows, x, y, "s", color=grey, ms=3, lw=0.7
            )
    units = table.attrs["units"]
    for (x, y), panel in panels.items():
        panel.set_xlabel(assay.label(x, units[x]))
        panel.set_ylabel(assay.label(y.removeprefix("tether_"), units.get(y, "")))
        panel.set(xlim=(0, None), ylim=(min(0, panel.dataLim.y0), None))
    add_legend(figure, entries, loc="outside upper center")
    return figure


def _draw_curve(panel: Axes, x: str, y: str, rows: pd.DataFrame, shade: Any) -> Any:
    for is_settled, points in rows.groupby("settled"):
        face = shade if is_settled or y == _FORCE else "white"
        handle = assay.draw_points(panel, points, x, y, "o", color=shade, mfc=face)
    c, first = np.linspace(0, 1.1 * rows["curvature"].max()), rows.iloc[0]
    if y == "sorting":
        panel.axhline(1, color="0.6", lw=0.5)
    if x == "curvature" and y == "sorting":
        gaussian = SortingCurve(exact(first["peak"]), exact(first["width"]))
        panel.plot(c, gaussian.at(c), ":", color=shade, lw=0.8)
    elif y == _FORCE:
        force = c * (rows["bare_force"] / rows["curvature"]).clip(lower=0).mean()
        # A bare tube has γ = f/4πR. In pN and nm, that is in mN/m.
        places = c if x == "curvature" else np.sqrt(force * c / (4 * np.pi))
        panel.plot(places, force, "--", color=shade, lw=0.8)
    return handle


def _fit_text(rows: pd.DataFrame, table: pd.DataFrame) -> str:
    if math.isnan((row := rows.iloc[0])["peak"]):
        return "no Gaussian, which needs three settled radii and a maximum"
    numbers = (f"{key} {row[key]:.3g} ± {row[f'{key}_error']:.2g}" for key in ("peak", "width"))
    fitted = rows["curvature"][rows["settled"]]
    beyond = ", extrapolated" * (not fitted.min() <= row["peak"] <= fitted.max())
    return f"{', '.join(numbers)} ({table.attrs['units']['peak']}){beyond}"
