"""What the figures of a user's study share: a panel for each quantity, and a key of curves."""

import math
import re
from collections.abc import Sequence
from typing import Any, Final

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from memrods.analysis.colours import SERIES
from memrods.analysis.figures import labels, style

_ACROSS: Final = 3
_MOST_IN_KEY: Final = 30


def by_condition(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {str(name): rows for name, rows in table.groupby("condition", sort=False)}


def make_panels(table: pd.DataFrame, curves: Sequence[str]) -> tuple[Figure, dict[str, Axes]]:
    """Return a figure with a titled panel for each quantity, and the key of `curves` above."""
    quantities = table.attrs["metadata"]["quantities"]
    across, down = min(_ACROSS, len(quantities)), math.ceil(len(quantities) / _ACROSS)
    named = list(curves[:_MOST_IN_KEY]) if len(curves) > 1 else []
    columns = max(1, min(4, 100 // (8 + max(map(len, named), default=0))))
    height = 1.9 * down + 0.17 * math.ceil(len(named) / columns) + 0.4
    figure = style.new_figure(style.PAGE, height)
    panels = {}
    for index, quantity in enumerate(quantities, start=1):
        panels[quantity] = figure.add_subplot(down, across, index)
        panels[quantity].set_title(with_unit(quantity, table))
    if named:
        handles = [Line2D([], [], color=shade) for shade in shades(len(curves))[: len(named)]]
        title = f"The first {len(named)} of {len(curves)}" if len(named) < len(curves) else None
        figure.legend(handles, named, loc="outside upper center", ncols=columns, title=title)
    labels.state_sampling(figure, table, by_replica=True)
    return figure, panels


def shades(count: int) -> list[Any]:
    if count <= len(SERIES):
        return list(SERIES[:count])
    return list(colormaps["turbo"](np.linspace(0.05, 0.95, count)))


def with_unit(column: str, table: pd.DataFrame) -> str:
    unit = table.attrs["units"].get(column, "").replace("^2", "²")
    return f"{short_name(column)} ({unit})" if unit else short_name(column)


def short_name(column: str) -> str:
    return re.sub(r"^set\.((rods|inclusions|membrane)\.)?", "", column)
