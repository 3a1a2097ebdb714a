"""The finished runs of any study: their tables and their clocks."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from memrods.analysis import units
from memrods.analysis.estimators.uncertainty import Estimate, from_blocks, from_replicas, propagate
from memrods.analysis.tables import read_table
from memrods.workflows.experiment import Replica
from memrods.workflows.folder import Finished, RunFolder
from memrods.workflows.plan import Plan
from memrods.workflows.samples import Sample, sampling_line


class FinishedRuns:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._frames: dict[str, pd.DataFrame] = {}
        self._diffusion: dict[float, Estimate] = {}

    def clocks(self, friction: float) -> Sequence[Replica]:
        """Return the bare tensionless sheets that measure D at this friction."""
        raise NotImplementedError

    def folder(self, run: Replica) -> RunFolder:
        return RunFolder(self.plan.folder(run.name))

    def record(self, run: Replica) -> Finished:
        return Finished.read(self.folder(run).finished)

    def frames(self, run: Replica) -> pd.DataFrame:
        """Return a row per frame, in simulation units."""
        if run.name not in self._frames:
            self._frames[run.name] = read_table(self.plan.table(run.name))
        return self._frames[run.name]

    def series(self, run: Replica) -> pd.DataFrame:
        return pd.read_csv(self.folder(run).series)

    def equilibrium_mean(self, runs: Sequence[Replica], column: str) -> Estimate:
        return from_blocks([settled(self.frames(run)).get(column, []) for run in runs])

    def spectral_rigidity(self, sheets: Sequence[Replica]) -> Estimate:
        """Return κ from the undulations of bare tensionless sheets."""
        return propagate(lambda c: 1 / c, self.equilibrium_mean(sheets, "compliance_0"))

    def diffusion(self, friction: float) -> Estimate:
        if friction not in self._diffusion:
            self._diffusion[friction] = self.equilibrium_mean(self.clocks(friction), "diffusion")
        return self._diffusion[friction]

    def tau(self, run: Replica) -> float:
        """Return τ in τ0, from the D measured with this run's friction."""
        return units.tau(self.diffusion(run.simulation.friction).value)

    def clock_rows(self, friction: float) -> list[dict[str, Any]]:
        """Return D and τ as rows of a table of constants."""
        diffusion = self.diffusion(friction)
        return [
            {"quantity": name, **vars(estimate), "unit": unit, "friction": friction}
            for name, estimate, unit in (
                ("D", diffusion, "σ^2/τ0"),
                ("tau", propagate(units.tau, diffusion), "τ0"),
            )
        ]

    def durations(self, run: Replica) -> tuple[float, float]:
        """Return how long the ramp lasted, and then the rest, in τ."""
        step, ramp = run.simulation.timestep / self.tau(run), run.simulation.ramp_steps
        return ramp * step, (self.record(run).steps - ramp) * step

    def late(self, run: Replica) -> pd.DataFrame:
        """Return the last quarter of the frames after any ramp: the state that the run ends in."""
        frames = self.frames(run)
        held = int((frames["step"] >= run.simulation.ramp_steps).sum())
        return frames.tail(max(1, held // 4))

    def late_mean(self, runs: Sequence[Replica], column: str) -> Estimate:
        return across_replicas([self.late(run)[column] for run in runs])

    def ruptured(self, run: Replica) -> bool:
        """A pore counts if it outlives one frame or is open in the last."""
        torn = self.frames(run)["ruptured"].to_numpy(dtype=bool)
        return bool(torn[-1] or (torn[1:] & torn[:-1]).any())

    def sampling(self, runs: Sequence[Replica], remark: str = "") -> str:
        samples = [
            Sample(
                run.simulation.particles, *self.durations(run), run.replica, self.record(run).edited
            )
            for run in runs
        ]
        return sampling_line(samples, remark)


def settled(table: pd.DataFrame) -> pd.DataFrame:
    """Leave out the first fifth of an equilibrium run, which remembers how it was built."""
    return table.iloc[len(table) // 5 :]


def warn_of_ruptures(states: pd.DataFrame) -> None:
    for name in states["run"][states["ruptured"] > 0]:
        print(f"Warning: the membrane of {name} ruptured.", file=sys.stderr)


def across_replicas(series: Sequence["pd.Series[float] | pd.Series[bool]"]) -> Estimate:
    """Average a state that may be out of equilibrium, so that only replicas are independent.

    A single run gets the error of its block averages, with no degrees of freedom.
    """
    if len(series) == 1:
        return replace(from_blocks(series), dof=0)
    return from_replicas([np.mean(one) for one in series])
