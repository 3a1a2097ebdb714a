"""The finished runs of a user's study, with the quantities that it reports."""

import json
from collections.abc import Sequence
from functools import cached_property
from typing import Final, NamedTuple, Self

import pandas as pd

from memrods.analysis.units import AREA, CURVATURE, LENGTH, to_paper
from memrods.workflows.experiment import Replica
from memrods.workflows.geometry import Tube
from memrods.workflows.results import FinishedRuns
from memrods.workflows.study.plan import Case, StudyPlan, make_plan


class Quantity(NamedTuple):
    unit: str = ""
    length_power: int = 0


OF_SHAPE: Final = {
    "flat": {"area_xy": Quantity("r_rod^2", AREA), "z_rm": Quantity("r_rod", LENGTH)},
    "vesicle": {"r_g": Quantity("r_rod", LENGTH), "asphericity": Quantity()},
    "tube": {
        "force_x": Quantity("kT/r_rod", -LENGTH),
        "radius": Quantity("r_rod", LENGTH),
        "roundness": Quantity(),
    },
}
OF_RODS: Final = {
    "n_cl": Quantity("rods"),
    "like": Quantity(),
    "curvature": Quantity("1/r_rod", CURVATURE),
    "around": Quantity(),
}
"""A run's table ends these columns with an atom type, and the study's with the rods' name."""


class Results(FinishedRuns):
    plan: StudyPlan

    @classmethod
    def of(cls, settings: str) -> Self:
        """Open the results of the study that this JSON text describes."""
        return cls(make_plan(json.loads(settings)))

    def clocks(self, friction: float) -> Sequence[Replica]:
        return self.plan.clocks[friction]

    def frames(self, run: Replica) -> pd.DataFrame:
        table = super().frames(run)
        if isinstance(run.simulation.geometry, Tube) and "force_x" not in table:
            table["force_x"] = table["step"].map(self.series(run).set_index("step")["force_x"])
        return table

    def reported(self, case: Case, frames: pd.DataFrame) -> pd.DataFrame:
        """Return the columns of `units` for these frames, in the paper's units."""
        columns = {
            name: to_paper(frames[source], quantity.length_power)
            for name, (source, quantity) in _sources(case).items()
            if source in frames
        }
        return pd.DataFrame(columns).reindex(columns=list(self.units))

    @cached_property
    def units(self) -> dict[str, str]:
        """The unit of each quantity that some run has a value of."""
        found = {
            name: quantity.unit
            for case in self.plan.cases
            for name, (source, quantity) in _sources(case).items()
            for run in case.runs
            if source in self.frames(run) and self.frames(run)[source].notna().any()
        }
        order = [*(name for shape in OF_SHAPE.values() for name in shape), *OF_RODS]
        return {name: found[name] for stem in order for name in found if name.startswith(stem)}


def _sources(case: Case) -> dict[str, tuple[str, Quantity]]:
    shape = {name: (name, unit) for name, unit in OF_SHAPE[case.condition.geometry].items()}
    return shape | {
        f"{stem}_{name}": (f"{stem}_{atom_type}", quantity)
        for stem, quantity in OF_RODS.items()
        for atom_type, name in enumerate(case.condition.rods, start=2)
    }
