"""How much of the membrane the proteins cover that bind from a solution."""

from collections.abc import Iterable
from typing import Self

import numpy as np

from memrods.analysis.observables import Observable, RunFacts
from memrods.analysis.periodic import Timestep, Universe


class Coverage(Observable):
    """`coverage_<atom type>`: that type's share of the particles that are in no rod.

    Without `types`, it takes all but type 1 that such particles have in the first or last frame.
    """

    @classmethod
    def suits(cls, run: RunFacts) -> bool:
        return bool(run.binding_types)

    @classmethod
    def for_run(cls, universe: Universe, run: RunFacts) -> Self:
        return cls(universe, run.binding_types)

    def __init__(self, universe: Universe, types: Iterable[int] = ()) -> None:
        super().__init__(universe)
        if universe.trajectory.first.types is None:
            raise ValueError(
                "coverage needs the atom types of each frame, since binding changes them, and this "
                "trajectory has none: write a text dump with the column type"
            )
        self._is_site = universe.atoms.resids == 0
        if not types:
            ends = [universe.trajectory[k].data["types"][self._is_site] for k in (-1, 0)]
            types = np.setdiff1d(ends, 1)
        self._types = {f"coverage_{kind}": kind for kind in types}
        self.units = dict.fromkeys(self._types, "")

    def measure(self, ts: Timestep) -> dict[str, float]:
        present = ts.data["types"][self._is_site]
        return {name: float((present == kind).mean()) for name, kind in self._types.items()}
