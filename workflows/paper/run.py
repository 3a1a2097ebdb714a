"""One run of the paper's study."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from memrods.workflows.config import validate
from memrods.workflows.experiment import BondedPair, Experiment, describe_run
from memrods.workflows.model import ROD_SEGMENTS
from memrods.workflows.paper.config import Study
from memrods.workflows.simulation import Simulation


class Condition(NamedTuple):
    """What replicas have in common, in the paper's units."""

    experiment: str
    variant: str
    ratio: float | None = None
    tension: float | None = None


@dataclass(frozen=True)
class Run:
    name: str
    condition: Condition
    replica: int
    simulation: Simulation


def select(runs: Iterable[Run], experiment: str, **wanted: object) -> list[Run]:
    """Return the runs of an experiment whose condition has these values, or one of a tuple."""
    choices = {key: v if isinstance(v, tuple) else (v,) for key, v in wanted.items()}
    return [
        run
        for run in runs
        if run.condition.experiment == experiment
        and all(getattr(run.condition, key) in values for key, values in choices.items())
    ]


def by_condition(runs: Iterable[Run]) -> dict[Condition, list[Run]]:
    groups: dict[Condition, list[Run]] = {}
    for run in runs:
        groups.setdefault(run.condition, []).append(run)
    return groups


def rod_type(curvature: float, count: int, segments: int = ROD_SEGMENTS) -> dict[str, Any]:
    return {"curvature": curvature, "count": count, "segments": segments}


def make_run(
    study: Study,
    settings: Experiment,
    condition: Condition,
    replica: int,
    *,
    ramp: float = 0,
    rows_per_frame: int = 1,
    parent: Run | None = None,
    **physics: Any,
) -> Run:
    """Describe a run. `physics` holds fields of `Simulation`."""
    if "rods" in physics:
        pair = study.model_dump(include=set(BondedPair.model_fields))
        physics["rods"] = [rod | pair for rod in physics["rods"]]
    name, fields = describe_run(
        _label(condition, settings),
        replica,
        settings,
        physics,
        seed=study.seed,
        timestep=study.timestep,
        ramp=ramp,
        rows_per_frame=rows_per_frame,
        parent=parent,
    )
    simulation = validate(Simulation, fields, where=condition.experiment)
    return Run(name, condition, replica, simulation)


def _label(condition: Condition, settings: Experiment) -> str:
    numbers = {"cr": condition.ratio, "g": condition.tension}
    parts = [f"{key}{value:g}" for key, value in numbers.items() if value is not None]
    return "-".join(
        [f"{condition.experiment}/{condition.variant}", f"n{settings.particles}", *parts]
    )
