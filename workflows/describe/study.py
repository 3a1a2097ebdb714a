"""The settings of one condition: lengths in r_rod, times in τ, tensions in kT/r_rod²."""

import re
from typing import Annotated, Any, Final, Literal, NamedTuple, Self, get_args

from pydantic import Field, field_validator, model_validator

from memrods.analysis.units import CURVATURE, to_paper
from memrods.workflows.describe import model
from memrods.workflows.describe import quantities as q
from memrods.workflows.describe.simulation import MAX_CURVATURE, MAX_ROD_FRACTION
from memrods.workflows.describe.strict import StrictModel

GENERAL_KEYS: Final = (
    *("study", "replicas", "seed", "calibration", "sweep", "stages"),
    *q.Storage.model_fields,
)
"""These hold for the whole study, so no sweep or stage can change them."""
_NAME = re.compile(r"\w([\w -]{0,38}\w)?")
_MOST_CURVED = to_paper(MAX_CURVATURE, CURVATURE)
_ONLY_FOR = {
    **dict.fromkeys(("tension", "initial_tension", "height"), ("geometry", "flat")),
    **dict.fromkeys(("periods", "closed_stripes"), ("start", "stripes")),
    **dict.fromkeys(("distance", "spring"), ("start", "pair")),
    "radius": ("geometry", "tube"),
    "length": ("geometry", "strip"),
}

Curvature = Annotated[float, Field(ge=-_MOST_CURVED, le=_MOST_CURVED)]


class Role(NamedTuple):
    """What a figure or a claim knows a condition by. It is also in the names of its runs."""

    experiment: str = ""
    variant: str = ""
    ratio: float | None = None
    tension: float | None = None


class Part(NamedTuple):
    """An ordinary study, with a role for each of its conditions if it is part of a set."""

    settings: dict[str, Any]
    roles: tuple[Role, ...] = ()


class Rod(q.BondedPair):
    curvature: Curvature
    fraction: float | None = Field(default=None, ge=0, le=MAX_ROD_FRACTION)
    """The share of all particles that are in these rods."""
    count: int | None = Field(default=None, ge=0)
    segments: int = Field(default=model.ROD_SEGMENTS, ge=2, le=100)
    stiffness: float = Field(default=1.0, ge=0.01, le=25)
    """A factor on `k_angle` and `stiffening`, and if it is above 1, on `k_bond`."""
    side_curvature: Curvature = 0.0
    initial_curvature: Curvature | None = None


class Calibration(StrictModel):
    """The bare tensionless sheet that gives D, and so τ, and the bending rigidity."""

    particles: q.Particles = 1024
    duration: q.Time = 1.0


class Condition(q.Experiment, q.Storage):
    study: str
    replicas: int = Field(default=1, ge=1, le=q.MAX_REPLICAS)
    seed: int = Field(default=1, ge=0)
    calibration: Calibration = Calibration()
    sweep: Any = None
    stages: Any = None

    geometry: Literal["flat", "vesicle", "tube", "strip"] = "flat"
    radius: float | None = Field(default=None, ge=0.3)
    length: float | None = Field(default=None, ge=0.8)
    height: float | None = Field(default=None, ge=2, le=1000)
    tension: q.Tension | None = 0.0
    initial_tension: q.Tension | None = None
    rods: dict[str, Rod] = Field(default_factory=dict)
    start: Literal["scattered", "stripes", "pair"] = "scattered"
    periods: int | None = Field(default=None, ge=1)
    closed_stripes: bool = True
    distance: float = Field(default=1.0, ge=0.2)
    spring: float | None = Field(default=None, gt=0, le=100_000)
    ramp: q.Time | None = None
    frame_interval: q.Time = 0.1
    rows_per_frame: int = Field(default=1, ge=1, le=1000)
    friction: q.Friction = model.FRICTION
    timestep: q.Timestep | None = None

    def durations(self) -> dict[str, float]:
        return super().durations() | ({"ramp": self.ramp} if self.ramp else {})

    def count(self, rod: Rod) -> int:
        return rod.count or round((rod.fraction or 0) * self.particles / rod.segments)

    @field_validator("study")
    @classmethod
    def _check_study(cls, name: str) -> str:
        if name in get_args(q.Scale):
            raise ValueError(f"{name!r} is a scale of the paper's study: choose another name")
        return checked_name(name)

    @field_validator("rods", mode="before")
    @classmethod
    def _check_rod_names(cls, rods: Any) -> Any:
        if rods is None or rods == []:
            return {}
        if not isinstance(rods, dict) or not all(isinstance(rod, dict) for rod in rods.values()):
            raise ValueError(
                "give each kind a name and a line, as in `convex: {curvature: 4, fraction: 0.1}`"
            )
        return {checked_name(str(name)): rod for name, rod in rods.items()}

    @model_validator(mode="after")
    def _check_geometry(self) -> Self:
        for key, (other, needed) in _ONLY_FOR.items():
            given = key in self.model_fields_set and getattr(self, key) is not None
            if given and (found := getattr(self, other)) != needed:
                raise ValueError(f"{key}: only `{other}: {needed}` has one, not {found}")
        for key, geometry in ("radius", "tube"), ("length", "strip"):
            if self.geometry == geometry and getattr(self, key) is None:
                raise ValueError(f"{key}: a {geometry} needs one")
        if self.start == "stripes" and sum(map(bool, map(self.count, self.rods.values()))) < 2:
            raise ValueError("start: stripes need at least two kinds of rods")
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
            if rod.fraction is None and rod.count is None:
                raise ValueError(f"rods.{name}.fraction: this key is required, or else count")
            if rod.fraction is not None and rod.count is not None:
                raise ValueError(f"rods.{name}: give a fraction or a count, and not both")
            if rod.fraction and not self.count(rod):
                raise ValueError(
                    f"rods.{name}.fraction: {rod.fraction:g} of {self.particles} particles is "
                    "less than one rod"
                )
        return self


def checked_name(name: str) -> str:
    if not _NAME.fullmatch(name):
        raise ValueError(
            f"the name {name!r:.60} needs up to 40 letters and digits, with only _, - or spaces "
            "between them"
        )
    return name
