"""Rendered snapshots inside a figure, with scale bars."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray


class Picture(NamedTuple):
    pixels: NDArray[np.uint8]
    width: float
    """In r_rod."""
    zoom: float = 1
    """How much larger it is shown than the others in its row, with a scale bar of its own."""

    @property
    def height(self) -> float:
        return float(self.width * self.pixels.shape[0] / self.pixels.shape[1])


def row_heights(columns: Sequence[Sequence[Picture]]) -> list[float]:
    """Return the height of each row of a grid of pictures, over the width of a column."""
    return [height / width for width, height in map(_extent, zip(*columns, strict=True))]


def show_grid(panels: Sequence[Sequence[Axes]], columns: Sequence[Sequence[Picture]]) -> None:
    """Show each row of pictures at one scale. Both arguments are indexed by column, then row."""
    for axes, row in zip(zip(*panels, strict=True), zip(*columns, strict=True), strict=True):
        width, height = _extent(row)
        for k, (panel, picture) in enumerate(zip(axes, row, strict=True)):
            show(panel, picture)
            x, y = width / picture.zoom / 2, height / picture.zoom / 2
            panel.set(xlim=(-x, x), ylim=(-y, y))
            if k == 0 or picture.zoom != row[k - 1].zoom:
                _scale_bar(panel, 2 * x)


def _extent(row: Sequence[Picture]) -> tuple[float, float]:
    return max(p.width * p.zoom for p in row), max(p.height * p.zoom for p in row)


def show(panel: Axes, picture: Picture) -> None:
    x, y = picture.width / 2, picture.height / 2
    panel.imshow(picture.pixels, extent=(-x, x, -y, y))
    panel.set_axis_off()


def _scale_bar(panel: Axes, width: float) -> None:
    end, place = 1 / width, panel.transAxes
    panel.plot([0, end], [-0.02, -0.02], color="black", transform=place, clip_on=False)
    panel.text(end + 0.02, -0.02, r"$r_\mathrm{rod}$", va="center", transform=place)
