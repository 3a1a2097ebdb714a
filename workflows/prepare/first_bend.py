"""Rods are built straight. Those that would snap into shape are bent slowly before the run."""

from typing import Final

from memrods.workflows.describe import model
from memrods.workflows.describe.geometry import FromRun
from memrods.workflows.describe.simulation import RodType, Simulation

STEPS: Final = 8000
_MOST_STRAIN: Final = 100
"""In kT for each joint, about three times the paper's rod 1's. A sheet sheds that much heat."""


def _strain(rod: RodType, k_bend: float) -> float:
    """Return the energy of each joint of a straight rod, at its first curvature."""
    curvature = rod.curvature if rod.initial_curvature is None else rod.initial_curvature
    turn = curvature * model.ROD["bond_length"]
    pair = rod.stiffening * k_bend * (rod.c_bd_factor * curvature) ** 2
    return (rod.k_angle * turn**4 / 4 + rod.k_arc * turn**2 + pair) / 2


def is_needed(simulation: Simulation) -> bool:
    strains = (_strain(rod, simulation.membrane.k_bend) for rod in simulation.rods if rod.count)
    return not isinstance(simulation.start, FromRun) and max(strains, default=0) > _MOST_STRAIN
