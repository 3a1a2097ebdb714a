"""The free energy between two rods, with the theory, and the windows that it comes from."""

import pandas as pd
from matplotlib.figure import Figure

from memrods.analysis.figures import labels, style
from memrods.analysis.figures.study_panels import add_legend, by_condition, shades, with_unit


@style.styled()
def draw(table: pd.DataFrame) -> Figure:
    curves = by_condition(table)
    figure = style.new_figure(style.PAGE, 3 + 0.17 * len(curves))
    energy, windows = figure.subplots(1, 2, sharex=True)
    entries = {}
    for (name, rows), shade in zip(curves.items(), shades(len(curves)), strict=True):
        bins = rows[rows["window"].isna()]
        values = bins["distance"], bins["free_energy"], bins["free_energy_error"]
        entries[name] = energy.errorbar(*values, fmt="o-", color=shade, lw=0.8, ms=3)
        for _, one in rows.groupby("window"):
            windows.plot(one["distance"], one["density"], color=shade, lw=0.7)
    # The theory falls without bound at short distances, and must not set the scale.
    low, high = energy.get_ylim()
    energy.set_ylim(min(low, -2), max(high, 0.5))
    for rows, shade in zip(curves.values(), shades(len(curves)), strict=True):
        energy.plot(rows["distance"], rows["theory"], color=shade, ls="--", lw=0.8)
    distance = with_unit("distance", table)
    energy.set(xlabel=distance, ylabel=r"$W/k_\mathrm{B}T$", title="dashed: the paper's eq. (1)")
    least = f"least overlap of neighbours: {table['overlap'].min():.2f}"
    windows.set(xlabel=distance, ylabel="density of each window", title=least)
    add_legend(figure, entries, loc="outside upper center")
    labels.state_sampling(figure, table)
    return figure
