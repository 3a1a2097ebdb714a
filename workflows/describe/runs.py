"""From one condition, in the paper's units, to its named runs."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Final

from memrods.analysis.units import tau
from memrods.workflows.describe import naming
from memrods.workflows.describe.study import Condition, Role
from memrods.workflows.settings import model
from memrods.workflows.settings.diffusion import nominal_diffusion
from memrods.workflows.settings.simulation import MAX_SEED
from memrods.workflows.settings.strict import models_in
from memrods.workflows.settings.validation import validate
from memrods.workflows.simulation import Simulation

_PARTICLES_PER_PERIOD: Final = 23
"""Across the box: two rods, and a little room between them."""


@dataclass(frozen=True)
class Run:
    name: str
    replica: int
    simulation: Simulation
    role: Role


def select(runs: Iterable[Run], experiment: str, **wanted: object) -> list[Run]:
    """Return the runs of an experiment whose role has these values, or one of a tuple."""
    choices = {key: v if isinstance(v, tuple) else (v,) for key, v in wanted.items()}
    return [
        run
        for run in runs
        if run.role.experiment == experiment
        and all(getattr(run.role, key) in values for key, values in choices.items())
    ]


def by_role(runs: Iterable[Run]) -> dict[Role, list[Run]]:
    groups: dict[Role, list[Run]] = {}
    for run in runs:
        groups.setdefault(run.role, []).append(run)
    return groups


def replicas_of(condition: Condition, role: Role, parents: Sequence[Run] = ()) -> tuple[Run, ...]:
    """The name ends in a digest of all but the duration, and the seed follows from the name.

    So a longer run continues the shorter one, and other physics gets another folder.
    """
    fields = physics_of(condition) | _timing(condition)
    if role.experiment:
        fields = naming.as_in_paper(fields, role)
    frames = max(1, round(condition.duration / condition.frame_interval))
    steps = fields["ramp_steps"] + frames * fields["frame_every"]
    label, runs = naming.label(condition, role), []
    for replica in range(1, condition.replicas + 1):
        if parent := parents[replica - 1] if parents else None:
            fields["start"] = {"kind": "run", "name": parent.name}
        if parent or replica == 1:
            parent_steps = parent.simulation.steps if parent else None
            digest = naming.identity(fields, role, condition.seed, parent_steps)
            simulation = validate(Simulation, fields | {"steps": steps, "seed": 1})
        name = f"{label}-{digest}-r{replica}"
        seed = int(naming.digest(name), 16) % MAX_SEED + 1
        runs.append(Run(name, replica, simulation.model_copy(update={"seed": seed}), role))
    return tuple(runs)


def physics_of(condition: Condition) -> dict[str, Any]:
    """Return the fields of the condition's runs, apart from their timing."""
    fields: dict[str, Any] = condition.carried_to(Simulation) | {
        "particles": condition.particles,
        "friction": condition.friction,
        "geometry": {"kind": condition.geometry} | condition.in_sigma("radius", "height", "length"),
        "rods": [],
    }
    fields = {key: value for key, value in fields.items() if condition.applies(key)}
    del fields["start"]  # which is only its kind
    for group, _, kind in condition.members():
        (target,) = models_in(Simulation.model_fields[group].annotation)
        own = kind.carried_to(target) | {"count": condition.count(kind)}
        kind.each("adjust", own, condition)
        fields.setdefault(group, []).append(own)
    if condition.start == "stripes":
        fitting = max(1, int(math.sqrt(condition.particles) / _PARTICLES_PER_PERIOD))
        closed = {"closed": True} if condition.closed_stripes else {}
        fields["start"] = {"kind": "stripes", "periods": condition.periods or fitting, **closed}
    condition.each("adjust", fields)
    return fields


def _timing(condition: Condition) -> dict[str, Any]:
    timestep, rows = condition.timestep or model.TIMESTEP, condition.rows_per_frame
    interval = tau(nominal_diffusion(condition.friction)) * condition.frame_interval / timestep
    series_every = 10 * max(1, round(interval / rows / 10))
    ramp_frames = math.ceil(round((condition.ramp or 0) / condition.frame_interval, 6))
    return {
        "timestep": timestep,
        "frame_every": series_every * rows,
        "series_every": series_every,
        "ramp_steps": series_every * rows * ramp_frames,
    }
