"""The settings of one condition: lengths in r_rod, times in τ, tensions in kT/r_rod²."""

import re
from collections.abc import Iterator
from typing import Any, Final, Literal, NamedTuple, Self, get_args

from pydantic import Field, field_validator, model_validator

from memrods.workflows.describe import model
from memrods.workflows.describe import quantities as q
from memrods.workflows.describe.laboratory import Laboratory
from memrods.workflows.describe.membrane import WantedMembrane
from memrods.workflows.describe.proteins import Inclusion, Rod
from memrods.workflows.describe.simulation import RAMPED
from memrods.workflows.describe.strict import StrictModel

GENERAL_KEYS: Final = (
    *("study", "replicas", "seed", "calibration", "sweep", "stages"),
    *q.Storage.model_fields,
    *Laboratory._fields,
)
"""These hold for the whole study, so no sweep or stage can change them."""
MAX_KINDS: Final = 100
PORTRAIT: Final = " portrait"
"""Ends the variant of a run that only pictures show. It is named as it would be without this."""
_NAME = re.compile(r"\w([\w -]{0,38}\w)?")
_ONLY_FOR = {
    **dict.fromkeys(("tension", "initial_tension", "piston_mass", "height"), ("geometry", "flat")),
    **dict.fromkeys(("periods", "closed_stripes"), ("start", "stripes")),
    **dict.fromkeys(("distance", "spring"), ("start", "pair")),
    "radius": ("geometry", "tube"),
    "length": ("geometry", "strip"),
}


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


class Umbrella(StrictModel):
    """Held pairs at evenly spaced distances."""

    first: float = Field(ge=0.2)
    last: float = Field(ge=0.2)
    windows: int = Field(ge=2, le=100)

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.last - self.first < 0.03 * (self.windows - 1):
            raise ValueError("last must exceed first by at least 0.03 r_rod for each window")
        return self


class Calibration(StrictModel):
    """The bare tensionless sheet that gives D, and so τ, and the bending rigidity."""

    particles: q.Particles = 1024
    duration: q.Time = 1.0


class Condition(q.Experiment, q.Storage):
    study: str
    replicas: q.Replicas = 1
    seed: int = Field(default=1, ge=0)
    calibration: Calibration = Calibration()
    sweep: Any = None
    stages: Any = None
    protein_length: float | None = Field(default=None, ge=1, le=1000)
    temperature: float = Field(default=300.0, ge=200, le=400)

    geometry: Literal["flat", "vesicle", "tube", "strip"] = "flat"
    radius: float | None = Field(default=None, ge=0.3)
    length: float | None = Field(default=None, ge=0.8)
    height: float | None = Field(default=None, ge=2, le=1000)
    tension: q.Tension | None = 0.0
    initial_tension: q.Tension | None = None
    piston_mass: q.PistonMass = model.PISTON_MASS
    pressure: float | None = Field(default=None, ge=-5000, le=5000)
    initial_pressure: float | None = Field(default=None, ge=-5000, le=5000)
    reduced_volume: float | None = None
    initial_reduced_volume: float | None = None
    extension: float | None = Field(default=None, ge=0, le=30)
    initial_extension: float | None = Field(default=None, ge=0, le=30)
    membrane: WantedMembrane = WantedMembrane()
    rods: dict[str, Rod] = Field(default_factory=dict)
    inclusions: dict[str, Inclusion] = Field(default_factory=dict)
    umbrella: Umbrella | None = None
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

    @property
    def laboratory(self) -> Laboratory:
        return Laboratory(self.protein_length, self.temperature)

    @property
    def kinds(self) -> dict[str, Rod | Inclusion]:
        """In the order of their atom types."""
        return {**self.rods, **self.inclusions}

    def curvatures(self) -> Iterator[tuple[str, Rod | Inclusion, str]]:
        """Yield each curvature that can be ramped: its kind's dotted key, the kind, and its key."""
        for name, kind in self.kinds.items():
            owner = f"{'rods' if isinstance(kind, Rod) else 'inclusions'}.{name}"
            for key in ("curvature", "side_curvature")[: 1 + isinstance(kind, Rod)]:
                yield owner, kind, key

    def count(self, kind: Rod | Inclusion) -> int:
        if isinstance(kind, Rod) and kind.positions:
            return len(kind.poses(0, self.laboratory))
        size = kind.segments if isinstance(kind, Rod) else 1
        return kind.count or round((kind.fraction or 0) * self.particles / size)

    @model_validator(mode="before")
    @classmethod
    def _convert_units(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        scale = {}
        for key, unit in ("protein_length", "nm"), ("temperature", "K"):
            if isinstance(value := data.get(key), str):
                try:
                    value = Laboratory().number(value, unit)
                except ValueError as error:
                    raise ValueError(f"{key}: {error}") from None
            if isinstance(value, int | float) and not isinstance(value, bool):
                scale[key] = value
        return Laboratory(**scale).converted(data) | scale

    @field_validator("study")
    @classmethod
    def _check_study(cls, name: str) -> str:
        if name in get_args(q.Scale):
            raise ValueError(f"{name!r} is a scale of the paper's study: choose another name")
        return checked_name(name)

    @field_validator("rods", "inclusions", mode="before")
    @classmethod
    def _check_rod_names(cls, rods: Any) -> Any:
        if rods is None or rods == []:
            return {}
        if not isinstance(rods, dict) or not all(isinstance(rod, dict) for rod in rods.values()):
            raise ValueError(
                "give each kind a name and a line, as in `convex: {curvature: 4, fraction: 0.1}`"
            )
        if len(rods) > MAX_KINDS:
            raise ValueError(f"{len(rods):,} kinds are over the limit of {MAX_KINDS}")
        return {checked_name(str(name)): rod for name, rod in rods.items()}

    @model_validator(mode="after")
    def _check_geometry(self) -> Self:
        for key, (other, needed) in _ONLY_FOR.items():
            given = key in self.model_fields_set and getattr(self, key) is not None
            if (
                given
                and not (key == "spring" and self.umbrella)
                and (found := getattr(self, other)) != needed
            ):
                raise ValueError(f"{key}: only `{other}: {needed}` has one, not {found}")
        for key, geometry in ("radius", "tube"), ("length", "strip"):
            if self.geometry == geometry and getattr(self, key) is None:
                raise ValueError(f"{key}: a {geometry} needs one")
        if self.umbrella and (self.start != "scattered" or self.stages):
            raise ValueError(
                "umbrella starts its own held pairs, and cannot go with start or stages"
            )
        if self.start == "stripes" and sum(map(bool, map(self.count, self.rods.values()))) < 2:
            raise ValueError("start: stripes need at least two kinds of rods")
        return self

    @model_validator(mode="after")
    def _check_ramp(self) -> Self:
        starts = {f"initial_{key}": getattr(self, f"initial_{key}") for key in RAMPED} | {
            f"{owner}.initial_{key}": getattr(kind, f"initial_{key}")
            for owner, kind, key in self.curvatures()
        }
        ramped = [key for key, start in starts.items() if start is not None]
        if ramped and not self.ramp:
            raise ValueError(f"{ramped[0]} needs `ramp`, the time over which it changes")
        if self.ramp and not ramped:
            raise ValueError(
                "ramp: nothing changes. Set an initial_ value, such as initial_tension"
            )
        for key in RAMPED:
            if f"initial_{key}" in ramped and getattr(self, key) is None:
                raise ValueError(f"initial_{key} needs a {key} to end at")
        return self

    @model_validator(mode="after")
    def _check_counts(self) -> Self:
        if shared := self.rods.keys() & self.inclusions.keys():
            raise ValueError(f"rods and inclusions both have a kind named {min(shared)!r}")
        for name, kind in self.kinds.items():
            noun = "rod" if name in self.rods else "inclusion"
            given = [k for k in ("fraction", "count", "positions") if dict(kind).get(k) is not None]
            if not given:
                raise ValueError(f"{noun}s.{name}.fraction: this key is required, or else count")
            if len(given) > 1:
                raise ValueError(f"{noun}s.{name}: give {given[0]} or {given[1]}, and not both")
            if not self.count(kind) and kind.fraction:
                raise ValueError(
                    f"{noun}s.{name}.fraction: {kind.fraction:g} of {self.particles} particles is "
                    f"less than one {noun}"
                )
        return self


def checked_name(name: str) -> str:
    if not _NAME.fullmatch(name):
        raise ValueError(
            f"the name {name!r:.60} needs up to 40 letters and digits, with only _, - or spaces "
            "between them"
        )
    return name
