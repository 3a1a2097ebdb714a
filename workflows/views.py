"""How a run of each geometry is best looked at."""

from memrods.analysis.rendering import View
from memrods.workflows.geometry import Vesicle
from memrods.workflows.simulation import Simulation


def views_for(simulation: Simulation, width: int) -> list[View]:
    """Return two views that together show the shape: a whole one and a cut or oblique one."""
    if isinstance(simulation.geometry, Vesicle):
        return [
            View(
                direction=side, slab=slab, width=width, transparent=True, two_tone=True, align=True
            )
            for side, slab in (("birdseye", None), ("front", 6.0))
        ]
    return [View(direction=side, width=width) for side in ("top", "birdseye")]
