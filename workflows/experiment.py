"""From settings in the paper's units to a named run. Every kind of study goes through here."""

import hashlib
import json
import math
from collections.abc import Mapping
from typing import Annotated, Any, Final, Protocol, Self

from pydantic import AfterValidator, Field, model_validator

from memrods.analysis.units import tau
from memrods.workflows import model
from memrods.workflows.diffusion import diffusion_lag, nominal_diffusion
from memrods.workflows.simulation import MAX_PARTICLES, MAX_SEED, Simulation
from memrods.workflows.strict import StrictModel

MAX_REPLICAS: Final = 100
MAX_FRAMES: Final = 100_000


def _check_timestep(timestep: float) -> float:
    if timestep > model.LONGEST_TIMESTEP:
        raise ValueError(
            f"a step of {timestep:g} is known to blow up, or to overheat the membrane. The "
            f"longest is {model.LONGEST_TIMESTEP:g}, and the default {model.TIMESTEP:g}"
        )
    return timestep


Particles = Annotated[int, Field(ge=64, le=MAX_PARTICLES)]
Time = Annotated[float, Field(gt=0, le=30_000)]
"""In τ."""
Tension = Annotated[float, Field(ge=0, le=1000)]
"""In kT/r_rod²."""
Friction = Annotated[float, Field(ge=0.01, le=10)]
"""In 1/τ0."""
Timestep = Annotated[float, Field(ge=1e-4), AfterValidator(_check_timestep)]
"""In τ0."""


class Replica(Protocol):
    """One run of a study."""

    @property
    def name(self) -> str: ...
    @property
    def replica(self) -> int: ...
    @property
    def simulation(self) -> Simulation: ...


class BondedPair(StrictModel):
    """The bend and tilt between successive particles of a rod, as in `fix meshless/rod`."""

    stiffening: float = Field(default=model.ROD["stiffening"], gt=0, le=16)
    c_bd_factor: float = Field(default=model.ROD["c_bd_factor"], ge=0, le=4)
    weighted: bool = bool(model.ROD["weighted"])


class Experiment(StrictModel):
    particles: Particles
    duration: Time
    frame_interval: Time
    friction: Friction

    def durations(self) -> dict[str, float]:
        """Return, by key, every duration that `frame_interval` divides into frames."""
        return {"duration": self.duration}

    @model_validator(mode="after")
    def _check_frames(self) -> Self:
        for key, duration in self.durations().items():
            if not 1 <= duration / self.frame_interval <= MAX_FRAMES:
                raise ValueError(
                    f"{key} ({duration:g}) must be from 1 to {MAX_FRAMES:,} times "
                    f"frame_interval ({self.frame_interval:g})"
                )
        return self


def check_measures_diffusion(sheet: Experiment) -> None:
    """Refuse a calibration sheet that is too short to give D."""
    lag = diffusion_lag(sheet.friction) / tau(nominal_diffusion(sheet.friction))
    if sheet.duration < (least := 3 * max(lag, sheet.frame_interval)):
        raise ValueError(
            f"calibration.duration: measuring D at friction {sheet.friction:g} needs at least "
            f"{least:.2g}, but it is {sheet.duration:g}"
        )


def describe_run(
    label: str,
    replica: int,
    settings: Experiment,
    physics: Mapping[str, Any],
    *,
    seed: int,
    timestep: float,
    ramp: float = 0,
    rows_per_frame: int = 1,
    parent: Replica | None = None,
) -> tuple[str, dict[str, Any]]:
    """Return a name and the fields of a `Simulation`, of which `physics` holds some.

    `ramp` comes before the duration. The name ends in a digest of all but the duration, and the
    seed follows from the name. So a longer run continues the shorter one, and other physics gets
    another folder.
    """
    interval = tau(nominal_diffusion(settings.friction)) * settings.frame_interval / timestep
    series_every = 10 * max(1, round(interval / rows_per_frame / 10))
    frame_every = series_every * rows_per_frame
    fields = {
        **physics,
        "particles": settings.particles,
        "friction": settings.friction,
        "timestep": timestep,
        "frame_every": frame_every,
        "series_every": series_every,
        "ramp_steps": frame_every * math.ceil(round(ramp / settings.frame_interval, 6)),
    }
    if parent:
        fields["start"] = {"kind": "run", "name": parent.name}
    identity = [_as_named(fields), seed, parent.simulation.steps if parent else None]
    name = f"{label}-{_digest(identity)[:6]}-r{replica}"
    frames = max(1, round(settings.duration / settings.frame_interval))
    fields["steps"] = fields["ramp_steps"] + frames * frame_every
    fields["seed"] = int(_digest(name), 16) % MAX_SEED + 1
    return name, fields


def _as_named(fields: dict[str, Any]) -> dict[str, Any]:
    """Leave out what format 1 left out, so that a run with its rods keeps its name."""
    if "rods" not in fields:
        return fields
    # A study's rods have always spelt out their constants, and the paper's have not.
    rods = [
        {
            key: value
            for key, value in rod.items()
            if model.FORMAT_1_PAIR.get(key) != value or ("k_angle" in rod and key != "weighted")
        }
        for rod in fields["rods"]
    ]
    return fields | {"rods": rods}


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
