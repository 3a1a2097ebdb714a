"""What lets a run take steps longer than the plain model bears. docs/performance.md has the tests.

Neither change alters an equilibrium average, and neither is made while the step is short enough.
"""

import math
from typing import Final

from memrods.workflows import model
from memrods.workflows.simulation import RodType, Simulation

SOFT_CORE: Final = 10.0
"""In kT. Hard collisions are then no faster than a step can follow."""
_PAPERS_CURVATURE = 0.4
_STIFFEST_PLAIN_PAIR = 16
# A heavy rod zigzags as the paper's rod 1 would at this step.
_COMFORTABLE_STEP = 0.0125


def soft_core(simulation: Simulation) -> float:
    return SOFT_CORE if simulation.timestep > model.PLAIN_TIMESTEP else 0.0


def rod_mass(rod: RodType, timestep: float) -> float:
    """Return the mass of this rod's particles, at which its fastest vibration fits the step."""
    curvature = max(abs(rod.curvature), abs(rod.initial_curvature or 0))
    stiffness = max(rod.k_angle / model.ROD["k_angle"], rod.stiffening / _STIFFEST_PLAIN_PAIR)
    step = timestep * max(1, math.sqrt(stiffness) * max(1, curvature / _PAPERS_CURVATURE))
    if not rod.count or round(step, 4) <= model.PLAIN_TIMESTEP:
        return 1.0
    return float(f"{(step / _COMFORTABLE_STEP) ** 2:.2g}")
