"""Results folders that hold runs of earlier formats, whose rods and time step were others."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from memrods.workflows.describe.model import TIMESTEP
from memrods.workflows.describe.study import Condition, Role
from memrods.workflows.measure.record import record_files, stem_of, stems_in
from memrods.workflows.plan.plan import Plan
from memrods.workflows.plan.runs import Run, plain_timestep_of, replicas_of
from memrods.workflows.run.folder import Description, RunFolder


class ShorterSteps:
    """Format 1 gave stiff rods a shorter time step, which is part of a run's name."""

    def __init__(self, results: Path, records: Path) -> None:
        self._results, self._records = results, records

    def as_stored(self, condition: Condition, parents: Sequence[Run]) -> Condition:
        """Give the condition that step if it has runs here that were made with it."""
        if condition.timestep or not self._has_format_1:
            return condition
        shorter = condition.model_copy(update={"timestep": plain_timestep_of(condition)})
        stems = (stem_of(run.name) for run in replicas_of(shorter, Role(), parents))
        return condition if self._stored_stems.isdisjoint(stems) else shorter

    @cached_property
    def _has_format_1(self) -> bool:
        return any(one.format == 1 for _, one in _descriptions(self._results))

    @cached_property
    def _stored_stems(self) -> set[str]:
        folders = (stem_of(path.name) for path, _ in _descriptions(self._results))
        return set(folders).union(*map(stems_in, record_files(self._records)))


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
