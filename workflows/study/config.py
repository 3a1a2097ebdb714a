"""The settings of one condition: lengths in r_rod, times in τ, tensions in kT/r_rod²."""

import re
from pathlib import Path
from typing import Annotated, Any, Final, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from memrods.analysis.units import CURVATURE, to_paper
from memrods.workflows import model
from memrods.workflows.experiment import (
    MAX_REPLICAS,
    BondedPair,
    Experiment,
    Friction,
    Particles,
    Tension,
    Time,
    Timestep,
)
from memrods.workflows.paper.config import Scale
from memrods.workflows.plan import ResultsFolder
from memrods.workflows.simulation import MAX_CURVATURE, MAX_ROD_FRACTION
from memrods.workflows.strict import StrictModel

GENERAL_KEYS: Final = ("study", "results", "replicas", "seed", "calibration", "sweep")
"""These hold for the whole study, so no sweep can change them."""
_NAME = re.compile(r"\w([\w -]{0,38}\w)?")
_MOST_CURVED = to_paper(MAX_CURVATURE, CURVATURE)
_ONLY_FOR = {"tension": "flat", "initial_tension": "flat", "height": "flat", "radius": "tube"}

Curvature = Annotated[float, Field(ge=-_MOST_CURVED, le=_MOST_CURVED)]


class Rod(BondedPair):
    curvature: Curvature
    fraction: float = Field(ge=0, le=MAX_ROD_FRACTION)
    """The share of all particles that are in these rods."""
    segments: int = Field(default=model.ROD_SEGMENTS, ge=2, le=100)
    stiffness: float = Field(default=1.0, ge=0.01, le=25)
    """A factor on `k_angle` and `stiffening`, and if it is above 1, on `k_bond`."""
    side_curvature: Curvature = 0.0
    initial_curvature: Curvature | None = None


class Calibration(StrictModel):
    """The bare tensionless sheet that gives D, and so τ, and the bending rigidity."""

    particles: Particles = 1024
    duration: Time = 1.0


class Condition(Experiment):
    study: str
    results: ResultsFolder | None = None
    replicas: int = Field(default=1, ge=1, le=MAX_REPLICAS)
    seed: int = Field(default=1, ge=0)
    calibration: Calibration = Calibration()
    sweep: Any = None

    geometry: Literal["flat", "vesicle", "tube"] = "flat"
    radius: float | None = Field(default=None, ge=0.3)
    height: float | None = Field(default=None, ge=2, le=1000)
    tension: Tension | None = 0.0
    initial_tension: Tension | None = None
    rods: dict[str, Rod] = Field(default_factory=dict)
    ramp: Time | None = None
    frame_interval: Time = 0.1
    friction: Friction = model.FRICTION
    timestep: Timestep | None = None

    def durations(self) -> dict[str, float]:
        return super().durations() | ({"ramp": self.ramp} if self.ramp else {})

    def folder(self) -> Path:
        return Path(self.results or f"results/{self.study}").expanduser()

    def count(self, rod: Rod) -> int:
        return round(rod.fraction * self.particles / rod.segments)

    @field_validator("study")
    @classmethod
    def _check_study(cls, name: str) -> str:
        if name in get_args(Scale):
            raise ValueError(f"{name!r} is a scale of the paper's study: choose another name")
        return _checked_name(name)

    @field_validator("rods", mode="before")
    @classmethod
    def _check_rod_names(cls, rods: Any) -> Any:
        if rods is None or rods == []:
            return {}
        if not isinstance(rods, dict) or not all(isinstance(rod, dict) for rod in rods.values()):
            raise ValueError(
                "give each kind a name and a line, as in `convex: {curvature: 4, fraction: 0.1}`"
            )
        return {_checked_name(str(name)): rod for name, rod in rods.items()}

    @model_validator(mode="after")
    def _check_geometry(self) -> Self:
        for key, geometry in _ONLY_FOR.items():
            given = key in self.model_fields_set and getattr(self, key) is not None
            if given and self.geometry != geometry:
                raise ValueError(f"{key}: only `geometry: {geometry}` has one, not {self.geometry}")
        if self.geometry == "tube" and self.radius is None:
            raise ValueError("radius: a tube needs one")
        return self

    @model_validator(mode="after")
    def _check_ramp(self) -> Self:
        starts = {"initial_tension": self.initial_tension} | {
            f"rods.{name}.initial_curvature": rod.initial_curvature
            for name, rod in self.rods.items()
        }
        ramped = [key for key, start in starts.items() if start is not None]
        if ramped and not self.ramp:
            raise ValueError(f"{ramped[0]} needs `ramp`, the time over which it changes")
        if self.ramp and not ramped:
            raise ValueError("ramp: nothing changes. Set initial_tension or an initial_curvature")
        if self.initial_tension is not None and self.tension is None:
            raise ValueError("initial_tension needs a tension to end at")
        return self

    @model_validator(mode="after")
    def _check_counts(self) -> Self:
        for name, rod in self.rods.items():
            if rod.fraction and not self.count(rod):
                raise ValueError(
                    f"rods.{name}.fraction: {rod.fraction:g} of {self.particles} particles is "
                    "less than one rod"
                )
        return self


def _checked_name(name: str) -> str:
    if not _NAME.fullmatch(name):
        raise ValueError(
            f"the name {name!r:.60} needs up to 40 letters and digits, with only _, - or spaces "
            "between them"
        )
    return name
