"""One look for every figure, with no pyplot, no display and no lasting change to rcParams.

Decorate a drawing function with `@styled()`, start it with `new_figure`, and pass the result to
`save_figure`.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from string import ascii_lowercase
from typing import Any, Final

import matplotlib.style
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from memrods.analysis.colours import SERIES

# Widths of a journal's column and page, in inches.
COLUMN: Final = 3.4
PAGE: Final = 7.0

_RC: Final[dict[str, Any]] = {
    # STIX ships with matplotlib, so the output does not depend on the fonts installed.
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.labelsize": 10,
    "figure.titlesize": 9,
    "figure.labelsize": 9,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "legend.labelspacing": 0.3,
    "axes.linewidth": 0.7,
    "axes.prop_cycle": cycler(color=SERIES),
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "errorbar.capsize": 1.5,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "savefig.dpi": 300,
    # Journals refuse the default Type 3 fonts.
    "pdf.fonttype": 42,
}

# Leaving out the date and the library's version makes equal figures equal files.
_METADATA: Final[dict[str, dict[str, None]]] = {
    "png": {"Software": None},
    "pdf": {"Creator": None, "Producer": None, "CreationDate": None},
}


@contextmanager
def styled() -> Iterator[None]:
    """Apply the style, whatever the user's matplotlibrc says, in a `with` or as a decorator."""
    with matplotlib.style.context(["default", _RC]):
        yield


def new_figure(width: float = COLUMN, height: float = 2.6) -> Figure:
    """Return an empty figure with constrained layout. Sizes are in inches."""
    figure = Figure(figsize=(width, height), layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def label_panels(panels: Iterable[Axes], inside: bool = False) -> None:
    """Write (a), (b), ... at the top left of each panel, above its frame or inside it."""
    for letter, panel in zip(ascii_lowercase, panels, strict=False):
        if inside:
            panel.annotate(
                f"({letter})",
                (0, 1),
                xycoords="axes fraction",
                xytext=(5, -5),
                textcoords="offset points",
                va="top",
                fontsize=10,
            )
        else:
            panel.set_title(f"({letter})", loc="left", fontsize=10)


@styled()
def save_figure(figure: Figure, path: str | PathLike[str]) -> tuple[Path, Path]:
    """Write a PNG and a PDF, and return their paths. `path` may end in either suffix or in none."""
    stem = Path(path)
    if stem.suffix.lower() in (".png", ".pdf"):
        stem = stem.with_suffix("")
    stem.parent.mkdir(parents=True, exist_ok=True)
    png, pdf = (stem.with_name(f"{stem.name}.{kind}") for kind in _METADATA)
    for file, metadata in zip((png, pdf), _METADATA.values(), strict=True):
        figure.savefig(file, metadata=metadata)
    return png, pdf
