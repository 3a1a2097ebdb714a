"""The finished runs of a study: their tables, their clocks, and the states that they end in."""

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Self

import numpy as np
import pandas as pd

from memrods.analysis import units
from memrods.analysis.estimators.phases import classify, classify_vesicle
from memrods.analysis.estimators.uncertainty import Estimate, from_blocks, from_replicas
from memrods.analysis.tables import read_table
from memrods.workflows.folder import Finished, RunFolder
from memrods.workflows.paper.plan import PaperPlan, make_plan
from memrods.workflows.paper.products import clocks
from memrods.workflows.paper.run import Run


class Results:
    def __init__(self, plan: PaperPlan) -> None:
        self.plan = plan
        self._frames: dict[str, pd.DataFrame] = {}
        self._diffusion: dict[float, Estimate] = {}

    @classmethod
    def of(cls, settings: str) -> Self:
        """Open the results of the study that this JSON text describes."""
        return cls(make_plan(json.loads(settings)))

    def folder(self, run: Run) -> RunFolder:
        return RunFolder(self.plan.folder(run.name))

    def record(self, run: Run) -> Finished:
        return Finished.read(self.folder(run).finished)

    def frames(self, run: Run) -> pd.DataFrame:
        """Return a row per frame, in simulation units."""
        if run.name not in self._frames:
            self._frames[run.name] = read_table(self.plan.results / f"tables/runs/{run.name}.csv")
        return self._frames[run.name]

    def series(self, run: Run) -> pd.DataFrame:
        return pd.read_csv(self.folder(run).series)

    def diffusion(self, friction: float) -> Estimate:
        if friction not in self._diffusion:
            tables = [settled(self.frames(run)) for run in clocks(friction, self.plan.runs)]
            self._diffusion[friction] = from_blocks([table["diffusion"] for table in tables])
        return self._diffusion[friction]

    def tau(self, run: Run) -> float:
        """Return τ in τ0, from the D measured with this run's friction and time step."""
        return units.tau(self.diffusion(run.simulation.friction).value)

    def durations(self, run: Run) -> tuple[float, float]:
        """Return how long the curvatures were ramped, and then held, in τ."""
        step, ramp = run.simulation.timestep / self.tau(run), run.simulation.ramp_steps
        return ramp * step, (self.record(run).steps - ramp) * step

    def late(self, run: Run) -> pd.DataFrame:
        """Return the last quarter of the frames after any ramp: the state that the run ends in."""
        frames = self.frames(run)
        held = int((frames["step"] >= run.simulation.ramp_steps).sum())
        return frames.tail(max(1, held // 4))

    def late_mean(self, runs: Sequence[Run], column: str) -> Estimate:
        return across_replicas([self.late(run)[column] for run in runs])

    def state(self, run: Run) -> str:
        """Name the phase of a sheet or the shape of a vesicle, from its mean late order."""
        return _name(self.late(run).mean())

    def share_in_state(self, runs: Sequence[Run], state: str) -> Estimate:
        """Return the share of late frames that, each by itself, are in this state."""
        return across_replicas([self.late(run).apply(_name, axis=1) == state for run in runs])

    def ruptured(self, run: Run) -> bool:
        """A pore counts if it outlives one frame or is open in the last."""
        torn = self.frames(run)["ruptured"].to_numpy(dtype=bool)
        return bool(torn[-1] or (torn[1:] & torn[:-1]).any())


def settled(table: pd.DataFrame) -> pd.DataFrame:
    """Leave out the first fifth of an equilibrium run, which remembers how it was built."""
    return table.iloc[len(table) // 5 :]


def across_replicas(series: Sequence["pd.Series[float] | pd.Series[bool]"]) -> Estimate:
    """Average a state that may be out of equilibrium, so that only replicas are independent.

    A single run gets the error of its block averages, with no degrees of freedom.
    """
    if len(series) == 1:
        return replace(from_blocks(series), dof=0)
    return from_replicas([np.mean(one) for one in series])


def _name(order: "pd.Series[float]") -> str:
    if "inward" in order:
        return classify_vesicle(order["thickness"], order["inward"])
    return classify(order["banded"], order["curled"], order["stripe_order"])
