"""Warns of tethers that their membrane is too small for."""

import math
from collections.abc import Iterator

from memrods.analysis.units import R_ROD
from memrods.workflows.describe.geometry import Flat
from memrods.workflows.describe.simulation import Simulation
from memrods.workflows.plan.plan import Plan


def warnings(plan: Plan) -> Iterator[str]:
    """Name the first condition that is at fault, and count the others."""
    faults = [
        f"{case.label}: {fault}"
        for case in plan.cases
        if (fault := _fault(case.runs[0].simulation, case.condition.protein_length))
    ]
    if faults:
        others = f" (the first of {len(faults)} such conditions)" * (len(faults) > 1)
        yield f"WARNING: {faults[0]}{others}. Raise `particles`, or the tension or pressure"


def _fault(run: Simulation, protein_length: float | None) -> str:
    def text(length: float) -> str:
        rods = length / R_ROD
        return f"{rods * protein_length:.0f} nm" if protein_length else f"{rods:.2g} r_rod"

    is_flat = isinstance(run.geometry, Flat)
    width = run.spans[0] if is_flat else run.spans[0] / math.pi
    # By Laplace's law on a vesicle. In a fixed box or volume, the tension is not known.
    tension = run.tension if is_flat else run.pressure and run.pressure * width / 4
    if not run.extension or tension is None:
        return ""
    if tension <= 0:
        return "a membrane without tension follows the bead as a whole, and forms no tether"
    radius = math.sqrt(run.membrane.rigidity() / (2 * tension))
    if 4 * radius > width:
        return (
            f"the tether should have a radius of {text(radius)}, and the "
            f"{'box' if is_flat else 'vesicle'} is only {text(width)} wide"
        )
    if 2 * math.pi * radius * run.extension > run.area:
        return f"a tether of radius {text(radius)} would use up the membrane"
    return ""
