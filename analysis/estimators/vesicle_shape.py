"""What tells a sphere, a disc and an invaginated vesicle apart."""

from typing import Final

import numpy as np
from numpy.typing import NDArray

from memrods.analysis.observables import Observable, RunFacts
from memrods.analysis.observables.gyration import gyration_tensor
from memrods.analysis.periodic import Floats, Timestep, Universe, whole_positions

CELL: Final = 2.0
"""In σ: cells of this size that hold a particle make a wall without gaps."""


class VesicleShape(Observable):
    """Three measures of a closed membrane whose orientations point outwards.

    radius: the mean distance from the centre of mass.
    thickness: the shortest axis over the middle one; 1 for a sphere or a cigar, 0 for a thin disc.
    inward: the share of particles that face the centre, and have membrane in front of them.
    """

    shown_on = ()

    @classmethod
    def suits(cls, run: RunFacts) -> bool:
        return run.geometry == "vesicle"

    def __init__(self, universe: Universe) -> None:
        super().__init__(universe)
        self.units = {"radius": "σ", "thickness": "", "inward": ""}

    def measure(self, ts: Timestep) -> dict[str, float]:
        positions = whole_positions(ts)
        moments = np.linalg.eigvalsh(gyration_tensor(positions))
        offsets = positions - positions.mean(axis=0)
        distances = np.linalg.norm(offsets, axis=1)
        # The faces of a disc are nearly at right angles to the centre, so the margin is 30°.
        orientations = ts.data["orientations"]
        inward = (offsets * orientations).sum(axis=1) < -0.5 * distances
        # The hollow side of a warped disc faces the centre too, but looks out into the open.
        inward[inward] = _meets_membrane(positions[inward], orientations[inward], positions)
        return {
            "radius": float(distances.mean()),
            "thickness": float(np.sqrt(moments[0] / moments[1])),
            "inward": float(inward.mean()),
        }


def _meets_membrane(origins: Floats, directions: Floats, membrane: Floats) -> NDArray[np.bool_]:
    """Return which rays pass through a cell that holds a particle, once clear of their own wall."""
    # A layer of empty cells all round catches the rays that have left.
    corner = membrane.min(axis=0) - CELL * 1.5
    cells = ((membrane - corner) // CELL).astype(int)
    filled = np.zeros(cells.max(axis=0) + 2, dtype=bool)
    filled[tuple(cells.T)] = True
    met, last = np.zeros(len(origins), dtype=bool), np.array(filled.shape) - 1
    for distance in np.arange(2.5, np.linalg.norm(last), 0.5) * CELL:
        reached = ((origins + distance * directions - corner) // CELL).astype(int)
        met |= filled[tuple(reached.clip(0, last).T)]
    return met
