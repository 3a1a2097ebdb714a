"""What the theory of hard rods expects of a simulated sorting curve."""

import math
from typing import Final, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar

from memrods import theory
from memrods.workflows.features.membrane import rigidity
from memrods.workflows.features.sorting import hard_rods
from memrods.workflows.settings import model
from memrods.workflows.settings.quantities import RodConstants
from memrods.workflows.study.condition import Condition

_ARC: Final = RodConstants(model="arc").model_dump(include=set(model.ROD))
_RIGIDITIES: Final = math.log(1e-3), math.log(300)


class Prediction(NamedTuple):
    rod: theory.HardRod
    kappa: float
    reservoir: float
    flat: float
    """The coverage by which the ratio is divided."""
    is_fitted: bool = False

    def at(self, curvatures: ArrayLike) -> pd.DataFrame:
        tube = theory.tube_of_radius(
            np.reciprocal(curvatures), self.reservoir, self.rod, self.kappa
        )
        columns = {"curvature": 1 / tube.radius, "sorting": tube.coverage / self.flat}
        return pd.DataFrame(columns | {"tether_force": tube.force, "tension": tube.tension})


def prediction_for(condition: Condition, curve: pd.DataFrame) -> Prediction | None:
    """K follows from the constants of an `arc` rod. For other rods it is fitted to the curve."""
    kind = condition.rods.get(curve["kind"].iloc[0])
    if not kind or not (flat := min(0.9, curve["flat_coverage"].mean())) > 0:
        return None
    kappa = rigidity(condition.membrane.resolved())
    curvature = -kind.curvature if condition.inward else kind.curvature

    def with_rigidity(k: float, is_fitted: bool = True) -> Prediction:
        rod = hard_rods.hard_rod(kind.segments, curvature, k, kappa)
        reservoir = kind.solution or float(theory.reservoir_for(flat, rod))
        own = theory.flat_coverage(reservoir, rod) if curve["flat_is_measured"].all() else flat
        return Prediction(rod, kappa, reservoir, float(own), is_fitted)

    if kind.model_dump(include=set(model.ROD)) == _ARC:
        return with_rigidity(hard_rods.rigidity_of(kind.segments, kind.stiffness, kappa), False)
    if (settled := curve[curve["settled"] & (curve["sorting"] > 0)]).empty:
        return None

    def misfit(log_k: float) -> float:
        expected = with_rigidity(math.exp(log_k)).at(settled["curvature"].to_numpy())["sorting"]
        return float(np.sum(np.log(settled["sorting"].to_numpy() / (expected + 1e-30)) ** 2))

    return with_rigidity(math.exp(minimize_scalar(misfit, bounds=_RIGIDITIES).x))
