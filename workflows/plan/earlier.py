"""Results folders that hold runs of format 1, whose default rods and time step were others."""

from contextlib import suppress
from pathlib import Path

from memrods.workflows.describe.simulation import Simulation
from memrods.workflows.plan.plan import Plan
from memrods.workflows.run.folder import Description, RunFolder


def runs_of_format_1(results: Path) -> dict[Path, Simulation]:
    """Such a folder keeps the shorter time step of stiff rods, which is part of a run's name."""
    found = {}
    for pattern in "runs/*/simulation.json", "runs/*/*/simulation.json":
        for path in results.glob(pattern):
            if path.parent == RunFolder(path.parents[1]).checkpoints:
                continue
            with suppress(ValueError):  # that run's own job explains the damage
                if (description := Description.read(path)).format == 1:
                    found[path.parent] = description.simulation
    return found


def notice(plan: Plan) -> str:
    """Say why runs with the earlier rods are not used, or return "" if there is no such run."""
    if not any(not rod.weighted for run in plan.simulations.values() for rod in run.rods):
        return ""
    if not (count := sum(bool(run.rods) for run in runs_of_format_1(plan.results).values())):
        return ""
    return (
        f"{count} runs have weighted rods, which are no longer the default. They are kept, and not "
        "used. To go on with them, set `weighted: true` for the scale or for each kind of rod"
    )
