"""Results folders that hold runs of format 1, whose default rods and time step were others."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from memrods.workflows.describe.model import TIMESTEP
from memrods.workflows.describe.simulation import Simulation
from memrods.workflows.plan.plan import Plan
from memrods.workflows.run.folder import Description, RunFolder


def runs_of_format_1(results: Path) -> dict[Path, Simulation]:
    """Such a folder keeps the shorter time step of stiff rods, which is part of a run's name."""
    return {path: one.simulation for path, one in _descriptions(results) if one.format == 1}


def notices(plan: Plan) -> Iterator[str]:
    """Say why runs of earlier defaults are not used."""
    is_unweighted = any(not rod.weighted for run in plan.simulations.values() for rod in run.rods)
    is_long_quick = plan.name == "quick" and plan.settings["timestep"] != TIMESTEP
    stored = (
        [one for _, one in _descriptions(plan.results)] if is_unweighted or is_long_quick else []
    )
    count = sum(one.format == 1 and bool(one.simulation.rods) for one in stored)
    if is_unweighted and count:
        yield (
            f"{count} runs have weighted rods, which are no longer the default. They are kept, "
            "and not used. To go on with them, set `weighted: true` for the scale or for each kind "
            "of rod"
        )
    if is_long_quick:
        count = sum(one.simulation.timestep == TIMESTEP for one in stored)
        if count > sum(run.timestep == TIMESTEP for run in plan.simulations.values()):
            yield (
                "it has runs with the shorter time step of the earlier quick scale. They are kept, "
                "and not used. To go on with them, set `format: 1`"
            )


def _descriptions(results: Path) -> Iterator[tuple[Path, Description]]:
    for pattern in "runs/*/simulation.json", "runs/*/*/simulation.json":
        for path in results.glob(pattern):
            if path.parent != RunFolder(path.parents[1]).checkpoints:
                with suppress(ValueError):  # that run's own job explains the damage
                    yield path.parent, Description.read(path)
