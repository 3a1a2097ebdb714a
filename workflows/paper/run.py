"""One run of the study, and how its name, seed and step counts follow from its physics."""

import hashlib
import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from memrods.analysis.units import tau
from memrods.workflows.config import validate
from memrods.workflows.diffusion import nominal_diffusion
from memrods.workflows.model import ROD_SEGMENTS
from memrods.workflows.paper.config import Experiment, Study
from memrods.workflows.simulation import MAX_SEED, Simulation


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
    """Describe a run. `physics` holds fields of `Simulation`, and `ramp` comes before `duration`.

    The name ends in a digest of all but the duration, and the seed follows from the name. So a
    longer run continues the shorter one, and other physics gets another folder.
    """
    interval = tau(nominal_diffusion(settings.friction)) * settings.frame_interval / study.timestep
    series_every = 10 * max(1, round(interval / rows_per_frame / 10))
    frame_every = series_every * rows_per_frame
    physics |= {
        "particles": settings.particles,
        "friction": settings.friction,
        "timestep": study.timestep,
        "frame_every": frame_every,
        "series_every": series_every,
        "ramp_steps": frame_every * math.ceil(round(ramp / settings.frame_interval, 6)),
    }
    if parent:
        physics["start"] = {"kind": "run", "name": parent.name}
    identity = [physics, study.seed, parent.simulation.steps if parent else None]
    name = f"{_label(condition, settings)}-{_digest(identity)[:6]}-r{replica}"
    frames = max(1, round(settings.duration / settings.frame_interval))
    physics["steps"] = physics["ramp_steps"] + frames * frame_every
    physics["seed"] = int(_digest(name), 16) % MAX_SEED + 1
    simulation = validate(Simulation, physics, where=condition.experiment)
    return Run(name, condition, replica, simulation)


def _label(condition: Condition, settings: Experiment) -> str:
    numbers = {"cr": condition.ratio, "g": condition.tension}
    parts = [f"{key}{value:g}" for key, value in numbers.items() if value is not None]
    return "-".join(
        [f"{condition.experiment}/{condition.variant}", f"n{settings.particles}", *parts]
    )


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
