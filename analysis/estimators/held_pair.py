"""Two rods on a sheet: how far apart they are, and how they are turned."""

import numpy as np

from memrods.analysis.observables import Observable, RunFacts
from memrods.analysis.periodic import Timestep, Universe, box_of
from memrods.analysis.rods import Rods


class PairGeometry(Observable):
    """The centres' `separation`, and the paper's `s1` (the mean of both rods) and `s2`."""

    @classmethod
    def suits(cls, run: RunFacts) -> bool:
        return run.is_held_pair

    def __init__(self, universe: Universe) -> None:
        super().__init__(universe)
        self.units = {"separation": "σ", "s1": "", "s2": ""}
        self._rods = Rods(universe)
        if len(self._rods) != 2:
            raise ValueError(f"a pair is two rods, and there are {len(self._rods)}")

    def measure(self, ts: Timestep) -> dict[str, float]:
        # Imported here, since every measurement imports this file, and few need the theory.
        from memrods import theory

        first, second = self._rods.centres(ts)
        separation = box_of(ts).minimum_image(second - first)
        angles = theory.pair_angles(separation, *self._rods.end_to_end(ts))
        return {
            "separation": float(np.linalg.norm(separation)),
            "s1": float(theory.s1(angles).mean()),
            "s2": float(theory.s2(*angles)),
        }
