"""How much light reaches each particle: ambient occlusion, soft shadows and relief."""

import numpy as np
from numpy.typing import NDArray

from memrods.analysis.periodic import Floats

KEY_LIGHT = np.array([-0.62, 0.45, 0.643])
"""The direction of the main light, in camera coordinates: above the viewer's left shoulder."""

_RAYS = 16
_CELL = 1.5
_SOFTNESS = 1.6
_MAX_CELLS = 2048


def illumination(points: Floats) -> Floats:
    """Return a brightness for each point, about 1 in the open, from the sky and a broad key light.

    A shadow map is made for each of a few dozen directions. A slope shades itself a little within
    each cell of the map, which is what makes gentle bumps stand out.
    """
    if not len(points):
        return np.empty(0)
    points32 = np.ascontiguousarray(points.T, dtype=np.float32)
    sky = _exposure(points32, _SKY)
    key = _exposure(points32, _KEY)
    return 0.2 + 0.38 * sky + 0.62 * key


def _cone(axis: Floats, half_angle: float, count: int) -> Floats:
    """Return a coordinate frame for each of `count` rays, spread over a cone in a golden spiral."""
    index = np.arange(count) + 0.5
    height = 1 - (1 - np.cos(np.radians(half_angle))) * index / count
    turn, radius = np.pi * (3 - np.sqrt(5)) * index, np.sqrt(1 - height**2)
    about_z: Floats = np.column_stack([radius * np.cos(turn), radius * np.sin(turn), height])
    # Twisting each frame keeps the cells of the maps from lining up.
    return np.array([_frame(ray, twist) for twist, ray in enumerate(about_z @ _frame(axis))])


def _frame(axis: Floats, twist: float = 0.0) -> Floats:
    """Return three orthogonal unit rows, the last along `axis`."""
    axis = axis / np.linalg.norm(axis)
    across = np.cross(axis, [np.cos(twist), np.sin(twist), 0.0])
    across /= np.linalg.norm(across)
    return np.array([across, np.cross(axis, across), axis])


def _exposure(points: NDArray[np.float32], rays: Floats) -> Floats:
    total = np.zeros(points.shape[1])
    for frame in rays.astype(np.float32):
        u, v, height = frame @ points
        cell = max(_CELL, float(max(np.ptp(u), np.ptp(v))) / _MAX_CELLS)
        column, row = (((w - w.min()) / cell).astype(np.intp) for w in (u, v))
        cells = row * (column.max() + 1) + column
        tops = np.full(cells.max() + 1, -np.inf, dtype=np.float32)
        np.maximum.at(tops, cells, height)
        total += np.exp((height - tops[cells]) / _SOFTNESS)
    return total / len(rays)


_SKY = _cone(np.array([0.0, 0.0, 1.0]), 62.0, _RAYS)
_KEY = _cone(KEY_LIGHT, 22.0, _RAYS)
