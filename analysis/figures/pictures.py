"""Rendered snapshots inside a figure, at one scale."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray


class Picture(NamedTuple):
    pixels: NDArray[np.uint8]
    width: float
    """In r_rod."""

    @property
    def height(self) -> float:
        return float(self.width * self.pixels.shape[0] / self.pixels.shape[1])


def row_heights(columns: Sequence[Sequence[Picture]]) -> list[float]:
    """Return the height of each row of a grid of pictures, over the width of a column."""
    width = max(picture.width for column in columns for picture in column)
    return [max(picture.height for picture in row) / width for row in zip(*columns, strict=True)]


def show_grid(panels: Sequence[Sequence[Axes]], columns: Sequence[Sequence[Picture]]) -> None:
    """Show each column's pictures from the top down. `panels` is indexed by column, then row."""
    width = max(picture.width for column in columns for picture in column)
    for stack, column in zip(panels, columns, strict=True):
        for panel, picture, height in zip(stack, column, row_heights(columns), strict=True):
            show(panel, picture)
            panel.set(xlim=(-width / 2, width / 2), ylim=(-height * width / 2, height * width / 2))
    _scale_bar(panels[0][-1], width)


def show(panel: Axes, picture: Picture) -> None:
    x, y = picture.width / 2, picture.height / 2
    panel.imshow(picture.pixels, extent=(-x, x, -y, y))
    panel.set_axis_off()


def _scale_bar(panel: Axes, width: float) -> None:
    end = 1 / width
    panel.plot([0, end], [0, 0], color="black", transform=panel.transAxes, clip_on=False)
    panel.text(
        end / 2, -0.02, r"$r_\mathrm{rod}$", ha="center", va="top", transform=panel.transAxes
    )
