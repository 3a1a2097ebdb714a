"""The height field of a periodic sheet on a square grid, and the sheet's true area."""

import itertools
import math

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def height_grid(positions: Array, lengths: Array) -> Array:
    """Return √N × √N heights: at each node, the bilinearly weighted mean z of its four cells.

    The sheet must be in one piece along z and have no overhang.
    """
    size = round(math.sqrt(len(positions)))
    scaled = positions[:, :2] / lengths[:2] * size
    cell = np.floor(scaled).astype(int)
    shares = (1 - (scaled - cell), scaled - cell)
    weights, sums = np.zeros((2, size * size))
    for dx, dy in itertools.product((0, 1), repeat=2):
        node = (cell[:, 0] + dx) % size * size + (cell[:, 1] + dy) % size
        weight = shares[dx][:, 0] * shares[dy][:, 1]
        weights += np.bincount(node, weight, size * size)
        sums += np.bincount(node, weight * positions[:, 2], size * size)
    weights, sums = weights.reshape(size, size), sums.reshape(size, size)
    # Now and then four cells are empty. Their node takes its neighbours' particles.
    while (empty := weights == 0).any():
        weights, sums = (np.where(empty, _neighbours(field), field) for field in (weights, sums))
    return sums / weights


def true_area(heights: Array, lengths: Array) -> float:
    """Return the area of the surface through the nodes, with two triangles for each cell."""
    dx, dy = lengths[:2] / heights.shape
    slope_x = (np.roll(heights, -1, 0) - heights) / dx
    slope_y = (np.roll(heights, -1, 1) - heights) / dy
    lower = np.sqrt(1 + slope_x**2 + slope_y**2)
    upper = np.sqrt(1 + np.roll(slope_x, -1, 1) ** 2 + np.roll(slope_y, -1, 0) ** 2)
    return float((lower + upper).sum() * dx * dy / 2)


def _neighbours(field: Array) -> Array:
    shifted = [np.roll(field, shift, axis) for shift in (-1, 1) for axis in (0, 1)]
    return np.asarray(np.sum(shifted, axis=0))
