"""What tells a sphere, a disc and an invaginated vesicle apart."""

import numpy as np

from memrods.analysis.observables import Observable
from memrods.analysis.observables.gyration import gyration_tensor
from memrods.analysis.periodic import Timestep, Universe, whole_positions


class VesicleShape(Observable):
    """Three measures of a closed membrane whose orientations point outwards.

    radius: the mean distance from the centre of mass.
    thickness: the shortest axis over the middle one; 1 for a sphere or a cigar, 0 for a thin disc.
    inward: the share of particles that face the centre by more than thermal tilt can explain.
    """

    def __init__(self, universe: Universe) -> None:
        super().__init__(universe)
        self.units = {"radius": "σ", "thickness": "", "inward": ""}

    def measure(self, ts: Timestep) -> dict[str, float]:
        positions = whole_positions(ts)
        moments = np.linalg.eigvalsh(gyration_tensor(positions))
        offsets = positions - positions.mean(axis=0)
        distances = np.linalg.norm(offsets, axis=1)
        # The faces of a disc are nearly at right angles to the centre, so the margin is 30°.
        inward = (offsets * ts.data["orientations"]).sum(axis=1) < -0.5 * distances
        return {
            "radius": float(distances.mean()),
            "thickness": float(np.sqrt(moments[0] / moments[1])),
            "inward": float(inward.mean()),
        }
