"""What all observables share: named numbers, measured once per frame."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from MDAnalysis.analysis.base import AnalysisBase
from MDAnalysis.analysis.results import Results, ResultsGroup

from memrods.analysis.periodic import Integers, Timestep, Universe


class Observable(AnalysisBase):
    """Subclasses set `units`, a unit for each column, and define `measure`.

    After `run(start, stop, step)`, `results` has an array for `step` and for each column.
    `run(backend="multiprocessing", n_workers=N)` gives the same on N cores.
    """

    units: dict[str, str]
    memory = 0
    """How many earlier frames `measure` depends on. A worker sees those before its own."""
    _analysis_algorithm_is_parallelizable = True

    @classmethod
    def get_supported_backends(cls) -> tuple[str, ...]:
        return "serial", "multiprocessing", "dask"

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

    def _setup_computation_groups(self, *args: Any, **kwargs: Any) -> list[Integers]:
        groups: list[Integers] = super()._setup_computation_groups(*args, **kwargs)
        self._chosen = np.concatenate(groups)[:, 1]
        return groups

    def _compute(self, indexed_frames: Integers, *args: Any, **kwargs: Any) -> Any:
        first = indexed_frames[0, 0] if len(indexed_frames) else 0
        for frame in self._chosen[max(0, first - self.memory) : first]:
            self.measure(self._trajectory[int(frame)])
        return super()._compute(indexed_frames, *args, **kwargs)

    def _prepare(self) -> None:
        self.results = Results(rows=[])

    def _single_frame(self) -> None:
        self.results["rows"].append(self.row(self._ts))

    def _get_aggregator(self) -> ResultsGroup:
        return ResultsGroup({"rows": ResultsGroup.flatten_sequence})

    def _conclude(self) -> None:
        rows = self.results["rows"]
        self.results = Results()
        timed = any("time" in row for row in rows)
        for name in ["step", *["time"] * timed, *self.units]:
            self.results[name] = np.array([row.get(name, np.nan) for row in rows])


class Combined(Observable):
    """Several observables, measured in a single pass over the trajectory."""

    def __init__(self, universe: Universe, observables: Sequence[Observable]) -> None:
        super().__init__(universe)
        self._parts = list(observables)
        self.memory = max((part.memory for part in self._parts), default=0)
        self.units = {}
        for part in self._parts:
            if repeated := self.units.keys() & part.units.keys():
                raise ValueError(f"two observables both measure '{min(repeated)}'")
            self.units |= part.units

    def measure(self, ts: Timestep) -> dict[str, float]:
        return {name: value for part in self._parts for name, value in part.measure(ts).items()}
