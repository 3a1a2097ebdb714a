"""One run, described completely, in simulation units (σ, τ0, kT)."""

import math
from typing import Final, Self

from pydantic import Field, model_validator

from memrods.workflows.describe import model
from memrods.workflows.describe.geometry import (
    Flat,
    FromRun,
    Geometry,
    HeldPair,
    Scattered,
    Start,
    Strip,
    Stripes,
    Tube,
    Vesicle,
)
from memrods.workflows.describe.membrane import Membrane
from memrods.workflows.describe.strict import StrictModel

MAX_PARTICLES: Final = 10_240_000
MAX_STEPS: Final = 2_000_000_000
MAX_ROD_FRACTION: Final = 0.6
MAX_CURVATURE: Final = 1.0
MAX_SEED: Final = 2**31 - 1
MIN_SPAN: Final = 8.0
"""The least extent of a membrane: more than twice the range of the forces."""
MAX_EXTENSION: Final = 300.0
RAMPED: Final = "tension", "pressure", "reduced_volume", "extension"
"""Each of these has an `initial_` value, from which the ramp starts. Without it, it is constant."""


class RodType(StrictModel):
    """`count` rods of one kind. The k-th kind of a simulation is atom type k + 1."""

    curvature: float = Field(ge=-MAX_CURVATURE, le=MAX_CURVATURE)
    count: int = Field(ge=0)
    segments: int = Field(default=model.ROD_SEGMENTS, ge=2, le=100)
    initial_curvature: float | None = Field(default=None, ge=-MAX_CURVATURE, le=MAX_CURVATURE)
    """Where the ramp of `Simulation.ramp_steps` starts. Without it the curvature is constant."""
    k_bond: float = Field(default=model.ROD["k_bond"], gt=0)
    k_angle: float = Field(default=model.ROD["k_angle"], ge=0)
    k_in_plane: float = Field(default=model.ROD["k_in_plane"], ge=0)
    k_arc: float = Field(default=model.ROD["k_arc"], ge=0)
    stiffening: float = Field(default=model.ROD["stiffening"], gt=0)
    c_bd_factor: float = Field(default=model.ROD["c_bd_factor"], ge=0)
    weighted: bool = bool(model.ROD["weighted"])
    c_bd: float = Field(default=model.C_BD, ge=-2, le=2)
    """C_bd between this rod and the membrane, which curves the membrane beside the rod."""
    initial_c_bd: float | None = Field(default=None, ge=-2, le=2)
    patch: float | None = Field(default=None, gt=0)
    """The radius of the disc in which the rods' centres start."""
    poses: tuple[tuple[float, float, float], ...] = ()
    """Or each rod's centre, as x and y along the surface, and its angle to x in degrees."""

    @property
    def length(self) -> float:
        return self.segments * model.ROD["bond_length"]


class InclusionType(StrictModel):
    """`count` single particles. Their atom types follow those of the rods."""

    curvature: float = Field(ge=-MAX_CURVATURE, le=MAX_CURVATURE)
    """C0, the sum of the two principal curvatures that they prefer."""
    count: int = Field(ge=0)
    stiffness: float = Field(default=1.0, ge=0.25, le=4)
    """A factor on the membrane's k_bend and k_tilt."""
    initial_curvature: float | None = Field(default=None, ge=-MAX_CURVATURE, le=MAX_CURVATURE)


class Simulation(StrictModel):
    """Everything that decides a trajectory, apart from the rank count and the kernel."""

    particles: int = Field(ge=64, le=MAX_PARTICLES)
    """N, rod particles included."""
    steps: int = Field(ge=1, le=MAX_STEPS)
    frame_every: int = Field(ge=1, le=MAX_STEPS)
    seed: int = Field(ge=1, le=MAX_SEED)
    geometry: Geometry = Flat()
    rods: tuple[RodType, ...] = ()
    start: Start = Scattered()
    tension: float | None = Field(default=None, ge=-10, le=10)
    """γ in kT/σ², for flat sheets. None keeps the box fixed."""
    initial_tension: float | None = Field(default=None, ge=-10, le=10)
    piston_mass: float = Field(default=model.PISTON_MASS, gt=0)
    membrane: Membrane = Membrane()
    inclusions: tuple[InclusionType, ...] = ()
    pressure: float | None = Field(default=None, ge=-5, le=5)
    """Inside less outside, in kT/σ³, for vesicles and tubes."""
    initial_pressure: float | None = Field(default=None, ge=-5, le=5)
    reduced_volume: float | None = Field(default=None, ge=0.2, le=1)
    """The pressure is then whatever holds a vesicle near it."""
    initial_reduced_volume: float | None = Field(default=None, ge=0.2, le=1)
    extension: float | None = Field(default=None, ge=0, le=MAX_EXTENSION)
    """How far a tether is pulled along z, from a sheet or a vesicle."""
    initial_extension: float | None = Field(default=None, ge=0, le=MAX_EXTENSION)
    ramp_steps: int = Field(default=0, ge=0, le=MAX_STEPS)
    friction: float = Field(default=model.FRICTION, gt=0)
    timestep: float = Field(default=model.TIMESTEP, gt=0, le=0.05)
    series_every: int = Field(default=1000, ge=1, le=MAX_STEPS)
    area_per_particle: float = Field(default=1.24, ge=1.1, le=1.5)
    """Of the starting state, in σ²."""

    @property
    def area(self) -> float:
        return self.particles * self.area_per_particle

    @property
    def type_count(self) -> int:
        return 1 + len(self.rods) + len(self.inclusions)

    @property
    def medium(self) -> tuple[float, Membrane]:
        """What decides D, and so τ."""
        return self.friction, self.membrane

    @property
    def spans(self) -> tuple[float, float]:
        """Return the starting surface's two extents, measured along the surface."""
        match self.geometry:
            case Flat():
                return math.sqrt(self.area), math.sqrt(self.area)
            case Strip(length=length):
                return length, self.area / length
            case Tube(radius=radius):
                return self.area / (2 * math.pi * radius), 2 * math.pi * radius
            case _:
                circumference = math.sqrt(math.pi * self.area)
                return circumference, circumference

    @model_validator(mode="after")
    def _check_room(self) -> Self:
        span = min(self.spans)
        if span < MIN_SPAN:
            raise ValueError(
                f"{self.particles} particles make a {self.geometry.kind} only {span:.1f} σ across, "
                f"and it needs {MIN_SPAN:g} σ: raise particles"
            )
        fraction = sum(rod.count * rod.segments for rod in self.rods) / self.particles
        if fraction > MAX_ROD_FRACTION:
            raise ValueError(
                f"the rods' fractions add up to {fraction:.3g}, and at most {MAX_ROD_FRACTION} fits"
            )
        for rod in self.rods:
            if rod.count and rod.length > span:
                raise ValueError(
                    f"a rod of {rod.segments} segments is {rod.length:.1f} σ long, longer than the "
                    f"box or membrane ({span:.1f} σ): lower segments or raise particles"
                )
        return self

    @model_validator(mode="after")
    def _check_protocol(self) -> Self:
        flat = isinstance(self.geometry, Flat)
        if self.tension is not None and not flat:
            raise ValueError(f"tension needs a flat membrane, not a {self.geometry.kind}")
        if isinstance(self.start, Stripes | HeldPair) and not flat:
            raise ValueError(f"the start '{self.start.kind}' needs a flat membrane")
        starts = [start for rod in self.rods for start in (rod.initial_curvature, rod.initial_c_bd)]
        starts += [kind.initial_curvature for kind in self.inclusions]
        if not self.ramp_steps and any(start is not None for start in starts):
            raise ValueError("initial_curvature needs ramp_steps, the duration of the ramp")
        for key in (key for key in RAMPED if getattr(self, f"initial_{key}") is not None):
            if getattr(self, key) is None or not self.ramp_steps:
                raise ValueError(f"initial_{key} needs {key} and ramp_steps")
        if isinstance(self.start, HeldPair):
            if sum(rod.count for rod in self.rods) != 2:
                raise ValueError("the start 'pair' needs exactly two rods")
            if 2 * self.start.distance >= self.spans[0]:
                raise ValueError(
                    f"a distance of {self.start.distance:g} σ is more than half the box "
                    f"({self.spans[0]:.1f} σ): lower it or raise particles"
                )
        return self

    @model_validator(mode="after")
    def _check_forces(self) -> Self:
        kinds = {"pressure": Vesicle | Tube, "reduced_volume": Vesicle, "extension": Flat | Vesicle}
        for key, kind in kinds.items():
            if getattr(self, key) is not None and not isinstance(self.geometry, kind):
                raise ValueError(f"{key} cannot go with `geometry: {self.geometry.kind}`")
        if self.pressure is not None and self.reduced_volume is not None:
            raise ValueError("reduced_volume sets the pressure by itself: leave one of the two out")
        if self.extension is not None and isinstance(self.start, HeldPair):
            raise ValueError("extension cannot go with a held pair")
        if not self.ramp_steps and not isinstance(self.start, FromRun):
            for key, is_far in (
                ("extension", bool(self.extension)),
                ("reduced_volume", (self.reduced_volume or 1) < 0.95),
            ):
                if is_far:
                    raise ValueError(f"{key} needs a ramp, or the first step tears the membrane")
        return self

    @model_validator(mode="after")
    def _check_places(self) -> Self:
        used = sum(rod.count * rod.segments for rod in self.rods)
        if (used := used + sum(kind.count for kind in self.inclusions)) > self.particles:
            raise ValueError(f"rods and inclusions are {used:,} of {self.particles:,} particles")
        for rod in (rod for rod in self.rods if rod.poses or rod.patch):
            if not isinstance(self.start, Scattered):
                raise ValueError(f"chosen places cannot go with the start '{self.start.kind}'")
            if rod.poses and (rod.patch or len(rod.poses) != rod.count):
                raise ValueError("poses need one entry for each rod, and no patch")
            for x, y, _ in rod.poses or [(rod.patch or 0, rod.patch or 0, 0)]:
                if 2 * abs(x) > self.spans[0] or 2 * abs(y) > self.spans[1]:
                    raise ValueError(
                        f"a rod at ({x:.3g} σ, {y:.3g} σ) from the middle is off the membrane, "
                        f"which spans {self.spans[0]:.3g} σ by {self.spans[1]:.3g} σ"
                    )
        return self
