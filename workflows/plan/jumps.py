"""Tells of constants that change at once in a stage whose other settings follow a ramp."""

from collections.abc import Iterator
from typing import Any, Final

from memrods.workflows.describe import model
from memrods.workflows.describe.simulation import Simulation
from memrods.workflows.plan.plan import Plan

_PARTS: Final = {"membrane": "the membrane", "rods": "the rods", "inclusions": "the inclusions"}


def notices(plan: Plan) -> Iterator[str]:
    found: dict[str, None] = {}
    for case in plan.cases:
        after, parent = case.runs[0].simulation, plan.parent(case.runs[0].name)
        if parent and after.ramp_steps:
            old, new = _constants(plan.simulations[parent]), _constants(after)
            if parts := [name for key, name in _PARTS.items() if old[key] != new[key]]:
                text = f"in the stage {case.stage}, the constants of {' and '.join(parts)} change "
                found[f"{text}at once: only curvatures and forces follow a ramp"] = None
    yield from found


def _constants(run: Simulation) -> dict[str, Any]:
    return {
        "membrane": run.membrane,
        "rods": [rod.model_dump(include=set(model.ROD)) for rod in run.rods],
        "inclusions": [kind.stiffness for kind in run.inclusions],
    }
