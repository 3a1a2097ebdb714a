"""Results folders that hold runs of earlier formats, whose rods and time step were others."""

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
    rods = [rod for run in plan.simulations.values() for rod in run.rods]
    is_unweighted = any(not rod.weighted for rod in rods)
    is_upright_scale = "scale" in plan.settings and any(rod.k_in_plane for rod in rods)
    is_long_quick = plan.name == "quick" and plan.settings["timestep"] != TIMESTEP
    if not (is_unweighted or is_upright_scale or is_long_quick):
        return
    stored = [one for _, one in _descriptions(plan.results)]
    count = sum(one.format == 1 and bool(one.simulation.rods) for one in stored)
    if is_unweighted and count:
        yield (
            f"{count} runs have weighted rods, which are no longer the default. They are kept, "
            "and not used. To go on with them, set `weighted: true` for the scale or for each kind "
            "of rod"
        )
    short = sum(one.simulation.timestep == TIMESTEP for one in stored)
    if is_long_quick and short > sum(run.timestep == TIMESTEP for run in plan.simulations.values()):
        yield (
            "it has runs with the shorter time step of the earlier quick scale. They are kept, "
            "and not used. To go on with them, set `format: 1`"
        )
    elif is_upright_scale and any(one.format < 4 and one.simulation.rods for one in stored):
        yield (
            "it has runs with the printed rods of the earlier scales. They are kept, and not used. "
            "To go on with them, set `format: 2`"
        )


def _descriptions(results: Path) -> Iterator[tuple[Path, Description]]:
    for pattern in "runs/*/simulation.json", "runs/*/*/simulation.json":
        for path in results.glob(pattern):
            if path.parent != RunFolder(path.parents[1]).checkpoints:
                with suppress(ValueError):  # that run's own job explains the damage
                    yield path.parent, Description.read(path)
