"""Axis labels in the paper's notation, and the line that says how much was simulated."""

from typing import Final

import pandas as pd
from matplotlib.figure import Figure

RATIO: Final = r"$c_\mathrm{r}$"
TENSION: Final = r"$\gamma r_\mathrm{rod}^2/k_\mathrm{B}T$"
TIME: Final = r"$t/\tau$"


def state_sampling(figure: Figure, table: pd.DataFrame) -> None:
    """Write N, the duration and the replica count under the figure."""
    text = table.attrs["metadata"]["sampling"]
    if figure.get_figwidth() < 5:
        text = text.replace(" (", "\n(")
    figure.supxlabel(text, fontsize=7.5, color="0.3")
