"""The settings of one kind of rod or of inclusion, in the paper's units."""

import math
from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, model_validator

from memrods.analysis.units import CURVATURE, to_paper
from memrods.workflows.describe import model
from memrods.workflows.describe.laboratory import Laboratory
from memrods.workflows.describe.positions import Pose, read_positions
from memrods.workflows.describe.quantities import RodConstants
from memrods.workflows.describe.simulation import MAX_CURVATURE, MAX_PARTICLES, MAX_ROD_FRACTION
from memrods.workflows.describe.strict import StrictModel

MAX_IN_RING = 10_000
_MOST_CURVED = to_paper(MAX_CURVATURE, CURVATURE)
Curvature = Annotated[float, Field(ge=-_MOST_CURVED, le=_MOST_CURVED)]


class Inclusion(StrictModel):
    curvature: Curvature
    fraction: float | None = Field(default=None, ge=0, le=1)
    count: int | None = Field(default=None, ge=0, le=MAX_PARTICLES)
    stiffness: float = Field(default=1.0, ge=0.25, le=4)
    initial_curvature: Curvature | None = None


class Rod(RodConstants):
    curvature: Curvature
    fraction: float | None = Field(default=None, ge=0, le=MAX_ROD_FRACTION)
    """The share of all particles that are in these rods."""
    count: int | None = Field(default=None, ge=0, le=MAX_PARTICLES)
    segments: int = Field(default=model.ROD_SEGMENTS, ge=2, le=100)
    stiffness: float = Field(default=1.0, ge=0.01, le=25)
    """A factor on the joints' constants and `stiffening`, and if it is above 1, on `k_bond`."""
    side_curvature: Curvature = 0.0
    initial_curvature: Curvature | None = None
    initial_side_curvature: Curvature | None = None
    patch: float | None = Field(default=None, gt=0)
    ring: float | None = Field(default=None, gt=0)
    angle: float | None = None
    """Of the rods in a ring, to its tangent, in degrees."""
    positions: str | None = None

    def poses(self, count: int, laboratory: Laboratory) -> tuple[Pose, ...]:
        if self.positions:
            return read_positions(Path(self.positions), laboratory)
        if self.ring and count > MAX_IN_RING:
            raise ValueError(f"ring: {count:,} rods are over the limit of {MAX_IN_RING:,}")
        ring, tilt = self.ring or 0, 90 if self.angle is None else self.angle
        turns = [math.tau * k / count for k in range(count if ring else 0)]
        return tuple(
            (ring * math.cos(turn), ring * math.sin(turn), math.degrees(turn) + 90 - tilt)
            for turn in turns
        )

    @model_validator(mode="after")
    def _check_placement(self) -> Self:
        if len(given := [k for k in ("patch", "ring", "positions") if getattr(self, k)]) > 1:
            raise ValueError(f"{given[0]} cannot go with {given[1]}")
        if self.angle is not None and not self.ring:
            raise ValueError("angle is that of the rods in a ring, and there is no `ring`")
        return self
