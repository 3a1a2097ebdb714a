"""The keys that a user's study and the paper's have in common, with their ranges."""

import re
from typing import Annotated, Final, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from memrods.workflows.settings import model
from memrods.workflows.settings.model import ROD, rod_model
from memrods.workflows.settings.simulation import MAX_PARTICLES
from memrods.workflows.settings.strict import StrictModel

MAX_REPLICAS: Final = 1000
MAX_FRAMES: Final = 100_000


def _check_folder(folder: str) -> str:
    if re.search(r"[{}]|<\w+>", folder) or not folder.isprintable():
        raise ValueError("Snakemake cannot use a folder with braces, <word> or a line break")
    return folder


def _check_timestep(timestep: float) -> float:
    if timestep > model.LONGEST_TIMESTEP:
        raise ValueError(
            f"a step of {timestep:g} is known to blow up, or to overheat the membrane. The "
            f"longest is {model.LONGEST_TIMESTEP:g}, and the default {model.TIMESTEP:g}"
        )
    return timestep


Particles = Annotated[int, Field(ge=64, le=MAX_PARTICLES)]
Replicas = Annotated[int, Field(ge=1, le=MAX_REPLICAS)]
Time = Annotated[float, Field(gt=0, le=30_000)]
"""In τ."""
Tension = Annotated[float, Field(ge=0, le=1000)]
"""In kT/r_rod²."""
Friction = Annotated[float, Field(ge=0.01, le=10)]
"""In 1/τ0."""
Timestep = Annotated[float, Field(ge=1e-4), AfterValidator(_check_timestep)]
"""In τ0."""
PistonMass = Annotated[float, Field(ge=10, le=1e8)]
"""Per particle, in particle masses."""
Folder = Annotated[str, Field(min_length=1), AfterValidator(_check_folder)]


class Storage(StrictModel):
    """Where results go, and what is measured besides the usual. None of it is physics."""

    results: Folder | None = None
    records: Folder | None = None
    observables: tuple[str, ...] = ()


class RodConstants(StrictModel):
    """Keywords of `fix meshless/rod`. Those that are not given follow the named model."""

    model: Literal["printed", "upright", "supple", "arc"] = "supple"
    k_angle: float = Field(default=ROD["k_angle"], ge=0, le=16_000)
    k_in_plane: float = Field(default=ROD["k_in_plane"], ge=0, le=2000)
    k_arc: float = Field(default=ROD["k_arc"], ge=0, le=2000)
    stiffening: float = Field(default=ROD["stiffening"], gt=0, le=16)
    c_bd_factor: float = Field(default=ROD["c_bd_factor"], ge=0, le=4)
    weighted: bool = bool(ROD["weighted"])

    @model_validator(mode="after")
    def _follow_model(self) -> Self:
        # They stay unset, so that a later stage which names another model gets that one's.
        is_named = "model" in self.model_fields_set or self.model != "supple"
        named = rod_model(self.model if is_named else None, self.k_arc > 0).items()
        vars(self).update((key, value) for key, value in named if key not in self.model_fields_set)
        return self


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
