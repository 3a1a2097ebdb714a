"""Results folders that hold runs of earlier formats, whose rods and time step were others."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from memrods.workflows.describe.long_steps import plain_timestep
from memrods.workflows.describe.plan import Plan
from memrods.workflows.describe.runs import Run, physics_of, replicas_of
from memrods.workflows.describe.study import Condition, Role
from memrods.workflows.settings.model import TIMESTEP
from memrods.workflows.simulation import RodType


class _Folder(NamedTuple):
    path: Path
    format: int
    has_rods: bool
    timestep: float


class ShorterSteps:
    """Format 1 gave stiff rods a shorter time step, which is part of a run's name."""

    def __init__(self, results: Path, record_files: Callable[[], list[Path]]) -> None:
        self._results, self._record_files = results, record_files

    def as_stored(self, condition: Condition, parents: Sequence[Run]) -> Condition:
        """Give the condition that step if it has runs here that were made with it."""
        if condition.timestep or not self._stored:
            return condition
        step = plain_timestep(map(RodType.model_validate, physics_of(condition)["rods"]))
        shorter = condition.model_copy(update={"timestep": step})
        stems = tuple(f"{run.name}." for run in replicas_of(shorter, Role(), parents))
        return shorter if any(name.startswith(stems) for name in self._stored) else condition

    @cached_property
    def _stored(self) -> list[str]:
        if not any(one.format == 1 for one in _folders(self._results)):
            return []
        return [f"{one.path.name}." for one in _folders(self._results)] + [
            path.name for path in self._record_files()
        ]


def unused_runs(plan: Plan) -> Iterator[str]:
    """Say why runs of earlier defaults are not used."""
    stored = list(_folders(plan.results))
    yield from _of_earlier_rods(plan, stored)
    wanted = {plan.folder(name) for name in plan.simulations}
    unused = sum(one.format < 5 and one.path not in wanted for one in stored)
    if unused and "scale" not in plan.settings and not all(map(Path.exists, wanted)):
        yield (
            f"{unused} runs of an earlier release are kept, and not used. If the study is as it "
            "was, then a default has changed: the rod model, the particle size, or a calibration. "
            "CHANGELOG.md says what to write to go on with them, such as `model: printed`"
        )


def _of_earlier_rods(plan: Plan, stored: list[_Folder]) -> Iterator[str]:
    rods = [rod for run in plan.simulations.values() for rod in run.rods]
    is_unweighted = any(not rod.weighted for rod in rods)
    is_upright_scale = "scale" in plan.settings and any(rod.k_in_plane for rod in rods)
    is_long_quick = plan.name == "quick" and plan.settings["timestep"] != TIMESTEP
    count = sum(one.format == 1 and one.has_rods for one in stored)
    if is_unweighted and count:
        yield (
            f"{count} runs have weighted rods, which are no longer the default. They are kept, "
            "and not used. To go on with them, set `model: printed` and `weighted: true` for the "
            "scale or for each kind of rod"
        )
    short = sum(one.timestep == TIMESTEP for one in stored)
    if is_long_quick and short > sum(run.timestep == TIMESTEP for run in plan.simulations.values()):
        yield (
            "it has runs with the shorter time step of the earlier quick scale. They are kept, "
            "and not used. To go on with them, set `format: 1`"
        )
    elif is_upright_scale and any(one.format < 4 and one.has_rods for one in stored):
        yield (
            "it has runs with the printed rods of the earlier scales. They are kept, and not used. "
            "To go on with them, set `format: 2`"
        )


def _folders(results: Path) -> Iterator[_Folder]:
    for path in (
        *results.glob("runs/*/simulation.json"),
        *results.glob("runs/*/*/simulation.json"),
    ):
        with suppress(ValueError, LookupError, TypeError):  # that run's own job explains the damage
            if path.parent.name != "checkpoints":
                run = (data := json.loads(path.read_bytes()))["simulation"]
                yield _Folder(path.parent, int(data["format"]), bool(run["rods"]), run["timestep"])
