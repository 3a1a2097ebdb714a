"""A fold that runs through the periodic box and joins itself, and so has no ends."""

from typing import Final

import numpy as np

from memrods.analysis.clusters import close_pairs, components
from memrods.analysis.estimators.connected_stripes import STEEP
from memrods.analysis.observables import Observable, RunFacts
from memrods.analysis.periodic import Timestep, Universe, box_of
from memrods.analysis.vectors import orientations_of, unit

_CONTACT: Final = 2.4
"""In σ: the range of the attraction, which bridges one particle that wobbles upright."""


class SpanningFold(Observable):
    """`fold_spans_box`: 1 if a wall of steep membrane joins itself along x or y, and 0 if not."""

    shown_on = ()

    @classmethod
    def suits(cls, run: RunFacts) -> bool:
        return run.geometry == "flat" and not run.is_bare_sheet and not run.is_held_pair

    def __init__(self, universe: Universe) -> None:
        super().__init__(universe)
        self.units = {"fold_spans_box": ""}

    def measure(self, ts: Timestep) -> dict[str, float]:
        box, is_steep = box_of(ts), unit(orientations_of(ts))[:, 2] < STEEP
        wall = box.wrap(ts.positions[is_steep].astype(np.float64))
        count, (i, j) = len(wall), close_pairs(wall, box, _CONTACT).T
        for axis in 0, 1:
            # In two boxes side by side, such a wall connects each particle to its own image.
            hop = count * (np.abs(wall[i, axis] - wall[j, axis]) > box.lengths[axis] / 2)
            label = components(2 * count, np.block([[i, i + count], [j + hop, j + count - hop]]).T)
            if (label[:count] == label[count:]).any():
                return {"fold_spans_box": 1.0}
        return {"fold_spans_box": 0.0}
