"""From one condition, in the paper's units, to its named runs."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Final

from memrods.analysis.units import CURVATURE, LENGTH, TENSION, from_paper, tau
from memrods.workflows.describe import model
from memrods.workflows.describe.config import validate
from memrods.workflows.describe.diffusion import nominal_diffusion
from memrods.workflows.describe.proteins import Rod
from memrods.workflows.describe.simulation import MAX_SEED, RodType, Simulation
from memrods.workflows.describe.study import Condition, Role
from memrods.workflows.plan import naming
from memrods.workflows.prepare.long_steps import plain_timestep

_RAMPED_POWERS: Final = {
    "tension": TENSION,
    "pressure": -3,
    "reduced_volume": 0,
    "extension": LENGTH,
}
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


def plain_timestep_of(condition: Condition) -> float:
    kinds = (_rod_type(rod, condition) for rod in condition.rods.values())
    return plain_timestep(map(RodType.model_validate, kinds))


def replicas_of(condition: Condition, role: Role, parents: Sequence[Run] = ()) -> tuple[Run, ...]:
    """The name ends in a digest of all but the duration, and the seed follows from the name.

    So a longer run continues the shorter one, and other physics gets another folder.
    """
    fields = _physics(condition) | _timing(condition)
    if role.experiment:
        fields = naming.shortened(fields, role)
    frames = max(1, round(condition.duration / condition.frame_interval))
    steps = fields["ramp_steps"] + frames * fields["frame_every"]
    label, runs = naming.label(condition, role), []
    for replica in range(1, condition.replicas + 1):
        if parent := parents[replica - 1] if parents else None:
            fields["start"] = {"kind": "run", "name": parent.name}
        if parent or replica == 1:
            parent_steps = parent.simulation.steps if parent else None
            digest = naming.identity(fields, condition.seed, parent_steps)
            simulation = validate(Simulation, fields | {"steps": steps, "seed": 1})
        name = f"{label}-{digest}-r{replica}"
        seed = int(naming.digest(name), 16) % MAX_SEED + 1
        runs.append(Run(name, replica, simulation.model_copy(update={"seed": seed}), role))
    return tuple(runs)


def _physics(condition: Condition) -> dict[str, Any]:
    sizes = {key: getattr(condition, key) for key in ("radius", "height", "length")}
    fields: dict[str, Any] = {
        "particles": condition.particles,
        "friction": condition.friction,
        "geometry": {"kind": condition.geometry} | _converted(LENGTH, **sizes),
        "rods": [_rod_type(rod, condition) for rod in condition.rods.values()],
    }
    for key, power in _RAMPED_POWERS.items():
        if key != "tension" or condition.geometry == "flat":
            fields |= _converted(power, **{k: dict(condition)[k] for k in (key, f"initial_{key}")})
    if "tension" in fields and condition.piston_mass != model.PISTON_MASS:
        fields["piston_mass"] = condition.piston_mass
    if changes := condition.membrane.resolved().changes():
        fields["membrane"] = changes
    if condition.inclusions:
        fields["inclusions"] = [
            {"count": condition.count(kind), "stiffness": kind.stiffness}
            | _converted(
                CURVATURE, curvature=kind.curvature, initial_curvature=kind.initial_curvature
            )
            for kind in condition.inclusions.values()
        ]
    if condition.start == "stripes":
        fitting = max(1, int(math.sqrt(condition.particles) / _PARTICLES_PER_PERIOD))
        closed = {"closed": True} if condition.closed_stripes else {}
        fields["start"] = {"kind": "stripes", "periods": condition.periods or fitting, **closed}
    if condition.start == "pair":
        fields["start"] = {"kind": "pair"} | _converted(LENGTH, distance=condition.distance)
        fields["start"] |= _converted(TENSION, spring=condition.spring)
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


def _rod_type(rod: Rod, condition: Condition) -> dict[str, Any]:
    count = condition.count(rod)
    place: dict[str, Any] = _converted(LENGTH, patch=rod.patch)
    if poses := rod.poses(count, condition.laboratory):
        place["poses"] = [
            [round(from_paper(x, LENGTH), 3), round(from_paper(y, LENGTH), 3), round(angle, 2)]
            for x, y, angle in poses
        ]
    # Stiffening pushes bonded particles apart, and would tear a rod with the paper's bonds.
    bonds = {"k_bond": rod.stiffness * model.ROD["k_bond"]} if rod.stiffness > 1 else {}
    # A term that is off stays out of the run's name.
    joints = {key: rod.stiffness * k for key in ("k_in_plane", "k_arc") if (k := getattr(rod, key))}
    sides = _converted(CURVATURE, c_bd=rod.side_curvature, initial_c_bd=rod.initial_side_curvature)
    return {
        **{key: condition.membrane.resolved().c_bd(side) for key, side in sides.items()},
        **bonds,
        **joints,
        **place,
        "count": count,
        "segments": rod.segments,
        "k_angle": rod.stiffness * rod.k_angle,
        "stiffening": rod.stiffness * rod.stiffening,
        "c_bd_factor": rod.c_bd_factor,
        "weighted": rod.weighted,
    } | _converted(CURVATURE, curvature=rod.curvature, initial_curvature=rod.initial_curvature)


def _converted(power: int, **values: float | None) -> dict[str, float]:
    return {key: from_paper(value, power) for key, value in values.items() if value is not None}
