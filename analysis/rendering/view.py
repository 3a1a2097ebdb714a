"""What a picture shows, and from where."""

import math
from dataclasses import dataclass

ANGLES = {"top": (0.0, 90.0), "birdseye": (25.0, 35.0), "front": (0.0, 0.0)}
"""The azimuth and elevation of each direction, in degrees."""

MAX_WIDTH = 8000


@dataclass(frozen=True, kw_only=True)
class View:
    """The choices for a snapshot or a movie. Lengths are in σ, and the projection is parallel."""

    direction: str = "top"
    """`top` looks down z, `front` looks along y, and `birdseye` is oblique."""
    width: int = 1600
    """In pixels. The height follows from what is shown."""
    transparent: bool = False
    """Let the rods show through the membrane."""
    two_tone: bool = False
    """Give each rod particle a second colour on the side that its orientation points away from."""
    slab: float | None = None
    """Show only a slice this thick through the centre, facing the camera."""
    close_up: float | None = None
    """Show only a region this wide around the rods."""
    align: bool = False
    """Turn a vesicle so that its shortest axis is z and its longest is x."""

    def __post_init__(self) -> None:
        if self.direction not in ANGLES:
            raise ValueError(
                f"direction must be one of {', '.join(ANGLES)}, not {self.direction!r}"
            )
        if not 16 <= self.width <= MAX_WIDTH:
            raise ValueError(f"width must be from 16 to {MAX_WIDTH} pixels, not {self.width}")
        for name, length, least in (("slab", self.slab, 1), ("close_up", self.close_up, 5)):
            if length is not None and not least <= length < math.inf:
                raise ValueError(f"{name} must be a length of {least} σ or more, not {length}")
