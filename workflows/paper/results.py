"""The finished runs of the paper's study, and the states that they end in."""

import json
from collections.abc import Sequence
from typing import Self

import pandas as pd

from memrods.analysis.estimators.phases import classify, classify_vesicle
from memrods.analysis.estimators.uncertainty import Estimate
from memrods.workflows.paper.plan import PaperPlan, make_plan
from memrods.workflows.paper.products import clocks
from memrods.workflows.paper.run import Run
from memrods.workflows.results import FinishedRuns, across_replicas, settled

__all__ = ["Results", "across_replicas", "settled"]


class Results(FinishedRuns):
    plan: PaperPlan

    @classmethod
    def of(cls, settings: str) -> Self:
        """Open the results of the study that this JSON text describes."""
        return cls(make_plan(json.loads(settings)))

    def clocks(self, friction: float) -> list[Run]:
        return clocks(friction, self.plan.runs)

    def state(self, run: Run) -> str:
        """Name the phase of a sheet or the shape of a vesicle, from its mean late order."""
        return _name(self.late(run).mean())

    def share_in_state(self, runs: Sequence[Run], state: str) -> Estimate:
        """Return the share of late frames that, each by itself, are in this state."""
        return across_replicas([self.late(run).apply(_name, axis=1) == state for run in runs])


def _name(order: "pd.Series[float]") -> str:
    if "inward" in order:
        return classify_vesicle(order["thickness"], order["inward"])
    return classify(*order[["banded", "curled", "stripe_order", "stripe_share"]])
