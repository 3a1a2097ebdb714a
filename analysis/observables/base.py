"""What all observables share: named numbers, measured once per frame."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from MDAnalysis.analysis.base import AnalysisBase

from memrods.analysis.periodic import Timestep, Universe


class Observable(AnalysisBase):
    """Subclasses set `units`, a unit for each column, and define `measure`.

    After `run(start, stop, step)`, `results` has an array for `step` and for each column.
    """

    units: dict[str, str]

    def __init__(self, universe: Universe) -> None:
        super().__init__(universe.trajectory)

    def measure(self, ts: Timestep) -> dict[str, float]:
        """Return the value of each column for one frame."""
        raise NotImplementedError

    def row(self, ts: Timestep) -> dict[str, float]:
        """Return `measure`, after the frame's step and, if the dump has it, its time."""
        clock = {"step": ts.data.get("step", ts.frame)}
        if "time" in ts.data:
            clock["time"] = ts.data["time"]
        return clock | self.measure(ts)

    def table(self) -> pd.DataFrame:
        """Return the results of `run`, a row per frame."""
        return pd.DataFrame(dict(self.results))

    def _prepare(self) -> None:
        self._rows: list[dict[str, float]] = []

    def _single_frame(self) -> None:
        self._rows.append(self.row(self._ts))

    def _conclude(self) -> None:
        self.results.clear()
        timed = any("time" in row for row in self._rows)
        for name in ["step", *["time"] * timed, *self.units]:
            self.results[name] = np.array([row.get(name, np.nan) for row in self._rows])
        del self._rows


class Combined(Observable):
    """Several observables, measured in a single pass over the trajectory."""

    def __init__(self, universe: Universe, observables: Sequence[Observable]) -> None:
        super().__init__(universe)
        self._parts = list(observables)
        self.units = {}
        for part in self._parts:
            if repeated := self.units.keys() & part.units.keys():
                raise ValueError(f"two observables both measure '{min(repeated)}'")
            self.units |= part.units

    def measure(self, ts: Timestep) -> dict[str, float]:
        return {name: value for part in self._parts for name, value in part.measure(ts).items()}
