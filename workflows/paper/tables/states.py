"""The states that runs end in: one by one, and by condition."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, Final

import pandas as pd

from memrods.analysis.units import AREA, LENGTH, to_paper
from memrods.workflows.paper.results import Results
from memrods.workflows.paper.run import Run, by_condition

_LENGTHS = "z_rm", "r_g", "stripe_length", "stripe_period"
UNITS: Final = {
    "tension": "kT/r_rod^2",
    "time": "τ",
    **{name + end: "r_rod" for name in _LENGTHS for end in ("", "_error")},
    **dict.fromkeys(("area_xy", "area_xy_error"), "r_rod^2"),
}
LENGTH_POWERS: Final = dict.fromkeys(_LENGTHS, LENGTH) | {"area_xy": AREA}
_MEASURES = {
    "flat": (
        "n_cl_2",
        "n_cl_3",
        "z_rm",
        "banded",
        "curled",
        "stripe_order",
        "leg_order",
        "area_xy",
        "stripe_share",
        "stripe_length",
        "stripe_period",
    ),
    "vesicle": ("n_cl_2", "r_g", "asphericity", "thickness", "inward"),
    "straight_rods": ("n_cl_2", "bundle_size"),
}


def has_state(run: Run) -> bool:
    return run.condition.experiment in _MEASURES


def of_runs(results: Results, runs: Sequence[Run]) -> pd.DataFrame:
    return pd.DataFrame([{"run": run.name, **_row(results, [run])} for run in runs])


def of_conditions(results: Results, runs: Sequence[Run]) -> pd.DataFrame:
    """`state` is the most common among the replicas, and `agreeing` of them are in it."""
    return pd.DataFrame([_row(results, replicas) for replicas in by_condition(runs).values()])


def _row(results: Results, replicas: Sequence[Run]) -> dict[str, Any]:
    first = replicas[0]
    row = first.condition._asdict() | {
        "particles": first.simulation.particles,
        "time": sum(results.durations(first)),
        "replicas": len(replicas),
        "ruptured": sum(map(results.ruptured, replicas)),
    }
    if first.condition.experiment != "straight_rods":
        row["state"], row["agreeing"] = Counter(map(results.state, replicas)).most_common(1)[0]
    for name in _MEASURES[first.condition.experiment]:
        mean, power = results.late_mean(replicas, name), LENGTH_POWERS.get(name, 0)
        row |= {name: to_paper(mean.value, power), f"{name}_error": to_paper(mean.error, power)}
    return row
