"""From settings to the plan of all runs."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Final, get_args

from memrods.workflows.config import merged, validate
from memrods.workflows.experiment import MAX_REPLICAS
from memrods.workflows.paper import experiments
from memrods.workflows.paper.config import Scale, Study
from memrods.workflows.paper.run import Run, select
from memrods.workflows.plan import FAILURES, Plan
from memrods.workflows.yaml_text import read_yaml

DEFAULT_SCALE: Final = "quick"
_SCALES = Path(__file__).with_name("scales")
_EXPERIMENTS = (
    experiments.calibration,
    experiments.pair,
    experiments.flat,
    experiments.vesicle,
    experiments.straight_rods,
)


@dataclass(frozen=True)
class PaperPlan(Plan):
    study: Study
    runs: tuple[Run, ...]


def make_plan(settings: Mapping[str, Any]) -> PaperPlan:
    """Lay `settings` over those of their scale, and list the runs, or raise ValueError."""
    settings = dict(settings)
    failures = settings.pop(FAILURES, {})
    scale = settings.get("scale", DEFAULT_SCALE)
    preset = read_yaml(_SCALES / "paper.yaml") | {"scale": scale}
    if scale in get_args(Scale):
        preset = merged(preset, read_yaml(_SCALES / f"{scale}.yaml"))
    study = validate(Study, merged(preset, settings))
    runs = {
        run.name: run
        for experiment in _EXPERIMENTS
        for replica in range(1, MAX_REPLICAS + 1)
        for run in experiment(study, replica)
        if run.name not in failures
    }
    sheets = select(runs.values(), "calibration", variant="sheet", tension=0)
    timed = {sheet.simulation.friction for sheet in sheets}
    runs = {name: run for name, run in runs.items() if run.simulation.friction in timed}
    return PaperPlan(
        results=Path(study.results or f"results/{study.scale}").expanduser(),
        simulations={name: run.simulation for name, run in runs.items()},
        failures=failures,
        study=study,
        runs=tuple(runs.values()),
    )
