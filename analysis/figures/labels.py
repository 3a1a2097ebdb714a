"""Axis labels in the paper's notation, and the line that says how much was simulated."""

from typing import Final

import pandas as pd
from matplotlib.figure import Figure

RATIO: Final = r"$c_\mathrm{r}$"
TENSION: Final = r"$\gamma r_\mathrm{rod}^2/k_\mathrm{B}T$"
TIME: Final = r"$t/\tau$"


def state_sampling(figure: Figure, table: pd.DataFrame, by_replica: bool = False) -> None:
    """Write N, the duration and the replica count under the figure.

    With `by_replica`, its error bars need replicas, and it says so where a condition has only one.
    """
    text = table.attrs["metadata"]["sampling"]
    if figure.get_figwidth() < 5:
        text = text.replace(" (", "\n(")
    if by_replica and table.attrs["metadata"].get("fewest_replicas") == 1:
        text += "\nError bars on assembly need replicas, so a single run has none."
    figure.supxlabel(text, fontsize=7.5, color="0.3")
