"""From one condition, in the paper's units, to its named runs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple

from memrods.workflows.features import FEATURES
from memrods.workflows.geometry import FromRun
from memrods.workflows.settings import model
from memrods.workflows.settings.diffusion import nominal_tau
from memrods.workflows.settings.simulation import MAX_SEED, Sample
from memrods.workflows.settings.strict import models_in
from memrods.workflows.settings.validation import validate
from memrods.workflows.simulation import Simulation
from memrods.workflows.study import naming
from memrods.workflows.study.condition import Condition, Label

_PARTICLES_PER_PERIOD: Final = 23
"""Across the box: two rods, and a little room between them."""


class Source(NamedTuple):
    """The runs that measure one of a deck's variables, and the column of it in their series."""

    column: str
    runs: tuple["Run", ...]


@dataclass(frozen=True)
class Run:
    name: str
    replica: int
    simulation: Simulation
    tags: Mapping[str, Any] = field(default_factory=dict, hash=False)
    sources: Mapping[str, Source] = field(default_factory=dict, hash=False)
    """By the name of the variable."""

    @property
    def references(self) -> list["Run"]:
        return [run for source in self.sources.values() for run in source.runs]


def replicas_of(condition: Condition, label: Label, parents: Sequence[Run] = ()) -> tuple[Run, ...]:
    """The digest in a name, and the seed, follow from all settings but the duration.

    So a longer run continues the shorter one, and other physics gets another folder.
    """
    fields = physics_of(condition) | _timing(condition)
    frames = max(1, round(condition.duration / condition.frame_interval))
    fields |= {"steps": fields["ramp_steps"] + frames * fields["frame_every"], "seed": 1}
    if parents:
        fields["start"] = {"kind": "run", "name": parents[0].name}
    simulation, runs = validate(Simulation, fields), []
    physics = naming.physics(simulation)
    for replica in range(1, condition.replicas + 1):
        parent = parents[replica - 1] if parents else None
        parent_steps = parent.simulation.steps if parent else None
        sample = Sample(seed=condition.seed, replica=replica, parent_steps=parent_steps)
        own: dict[str, Any] = {"sample": sample}
        if parent:
            own["start"] = FromRun(name=parent.name)
            physics["start"] = parent.simulation.seed, parent_steps
        if parent or replica == 1:
            digest = naming.digest([physics, condition.seed])
        own["seed"] = int(naming.digest([digest, replica]), 16) % MAX_SEED + 1
        name = f"{label.text}-{digest[:6]}-r{replica}"
        runs.append(Run(name, replica, simulation.model_copy(update=own), label.tags))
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
    del fields["start"]  # This field only says which sort of start it is.
    for group, _, kind in condition.members():
        (target,) = models_in(Simulation.model_fields[group].annotation)
        fields.setdefault(group, []).append(kind.carried_to(target) | kind.run_fields(condition))
    if condition.start == "stripes":
        fitting = max(1, int(math.sqrt(condition.particles) / _PARTICLES_PER_PERIOD))
        periods, closed = condition.periods or fitting, condition.closed_stripes
        fields["start"] = {"kind": "stripes", "periods": periods, "closed": closed}
    for feature in FEATURES:
        feature.adjust(condition, fields)
    return fields


def _timing(condition: Condition) -> dict[str, Any]:
    timestep, rows = condition.timestep or model.TIMESTEP, condition.rows_per_frame
    interval = nominal_tau(condition.friction) * condition.frame_interval / timestep
    series_every = 10 * max(1, round(interval / rows / 10))
    ramp_frames = math.ceil(round((condition.ramp or 0) / condition.frame_interval, 6))
    return {
        "timestep": timestep,
        "frame_every": series_every * rows,
        "series_every": series_every,
        "ramp_steps": series_every * rows * ramp_frames,
    }
