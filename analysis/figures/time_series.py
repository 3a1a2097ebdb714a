"""One curve against time, with the error bars of its blocks."""

from typing import Final

import pandas as pd
from matplotlib.axes import Axes

from memrods.analysis import colours

RATIO_COLOURS: Final = {0.5: colours.RED, 0.625: colours.BLUE, 0.75: colours.GREEN}


def plot_curve(
    panel: Axes,
    rows: pd.DataFrame,
    quantity: str,
    colour: str,
    label: str = "",
    dashed: bool = False,
) -> None:
    frames, blocks = (rows[rows["average"] == kind] for kind in ("frame", "block"))
    line = "--" if dashed else "-"
    panel.plot(frames["time"], frames[quantity], line, color=colour, label=label, lw=1)
    error = blocks[f"{quantity}_error"]
    panel.errorbar(blocks["time"], blocks[quantity], error, fmt="none", color=colour, lw=0.7)
    panel.margins(x=0)
