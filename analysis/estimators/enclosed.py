"""The area of a membrane of any shape, and the volume that a vesicle or a tube encloses."""

import math
from typing import Final, Self

import numpy as np

from memrods.analysis.clusters import close_pairs
from memrods.analysis.observables import Observable, RunFacts
from memrods.analysis.periodic import Floats, Timestep, Universe, box_of, whole_positions
from memrods.analysis.vectors import orientations_of, unit

REACH: Final = 3.0
"""In σ, as in `fix meshless/pressure`."""
TILT_CORRECTION: Final = 0.8
"""Its twin is in `plugin/src/model/defaults.h`."""


def surface_patches(ts: Timestep) -> tuple[Floats, Floats]:
    """Return each particle's area and normal, from the neighbours that face its way.

    The normal is their weighted mean orientation, and the area is one over their density in its
    plane. A tilted neighbour covers less of that plane, and so counts less.
    """
    positions, box, facing = ts.positions.astype(np.float64), box_of(ts), unit(orientations_of(ts))
    pairs, itself = close_pairs(positions, box, REACH), np.arange(len(positions))
    pairs = pairs[np.vecdot(facing[pairs[:, 0]], facing[pairs[:, 1]]) > 0]
    own, other = np.concatenate([pairs, pairs[:, ::-1], np.column_stack([itself, itself])]).T
    offsets = box.minimum_image(positions[other] - positions[own])
    squares = np.vecdot(offsets, offsets)
    weights = _weight(squares)
    normals = unit(np.column_stack([np.bincount(own, weights * t[other]) for t in facing.T]))
    in_plane = _weight(squares - np.vecdot(offsets, normals[own]) ** 2)
    in_plane *= 1 - TILT_CORRECTION * (1 - np.vecdot(facing[other], normals[own]))
    return 1 / np.bincount(own, in_plane), normals


def _weight(squares: Floats) -> Floats:
    return 4 / (math.pi * REACH**2) * (1 - squares / REACH**2) ** 3


class Enclosure(Observable):
    """`surface_area`, and for a "vesicle" or a "tube" along x, `volume` by Gauss's theorem.

    `reduced_volume` is the volume over that of a sphere, or of an equally long round tube, of the
    same area. The orientations must point outwards. An open membrane's volume means nothing.
    """

    revision = 2

    @classmethod
    def suits(cls, run: RunFacts) -> bool:
        return run.geometry in ("vesicle", "tube") or run.is_bare_sheet

    @classmethod
    def for_run(cls, universe: Universe, run: RunFacts) -> Self:
        observable = cls(universe, run.geometry)
        observable.shown_on = (run.geometry,) if run.has_pressure else ()
        return observable

    def __init__(self, universe: Universe, geometry: str = "vesicle") -> None:
        super().__init__(universe)
        self._axes = {"vesicle": [0, 1, 2], "tube": [1, 2], "flat": []}[geometry]
        closed = {"volume": "σ^3", "reduced_volume": ""} if self._axes else {}
        self.units = {"surface_area": "σ^2"} | closed

    def measure(self, ts: Timestep) -> dict[str, float]:
        areas, normals = surface_patches(ts)
        # A particle that has evaporated has only itself for a neighbour.
        areas[areas > 0.9 / _weight(np.zeros(1))] = 0
        area = float(areas.sum())
        if not self._axes:
            return {"surface_area": area}
        positions = whole_positions(ts)
        offsets = positions - np.average(positions, 0, areas + 1e-12)
        volume = float(areas @ (offsets * normals)[:, self._axes].sum(axis=1)) / len(self._axes)
        sphere, cylinder = (
            area**1.5 / (6 * math.pi**0.5),
            area**2 / (4 * math.pi * box_of(ts).lengths[0]),
        )
        most = sphere if len(self._axes) == 3 else cylinder
        return {
            "surface_area": area,
            "volume": volume,
            "reduced_volume": volume / most if area else math.nan,
        }
