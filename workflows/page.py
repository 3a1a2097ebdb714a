"""index.html of any study: its figures and movies, and where they came from. It works offline."""

import math
import platform
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from memrods.workflows.experiment import Replica
from memrods.workflows.plan import Plan
from memrods.workflows.records import write_durably
from memrods.workflows.resources import TEMPLATES
from memrods.workflows.results import FinishedRuns

_PACKAGES = ("memrods", "MDAnalysis", "numpy", "scipy", "matplotlib", "snakemake")


def write_page(
    template: Path,
    results: FinishedRuns,
    runs: Sequence[Replica],
    settings: Mapping[str, Any],
    **content: Any,
) -> None:
    """Fill in `template`, which extends `base.html.j2`."""
    _write(
        template,
        results.plan,
        runs=[_provenance(results, run) for run in runs],
        versions={"Python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
        config=yaml.safe_dump(
            dict(settings), sort_keys=False, allow_unicode=True, default_flow_style=None
        ),
        **content,
    )


def write_failures_page(plan: Plan) -> None:
    """Write a page that has nothing but the failed runs and their causes."""
    _write(TEMPLATES / "failures.html.j2", plan)


def _write(template: Path, plan: Plan, **content: Any) -> None:
    environment = Environment(
        loader=FileSystemLoader([template.parent, TEMPLATES]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters["with_error"] = with_error
    page = environment.get_template(template.name).render(failures=plan.failures, **content)
    write_durably(plan.results / "index.html", page)


def with_error(value: float | None, error: float | None = None) -> str:
    """Write a value to the second digit of its error."""
    if value is None or not math.isfinite(value):
        return "–"
    if not error or not math.isfinite(error):
        return f"{value:.5g}"
    digits = max(0, 1 - math.floor(math.log10(error)))
    return f"{value:.{digits}f} ± {error:.{digits}f}"


def _provenance(results: FinishedRuns, run: Replica) -> dict[str, Any]:
    return {
        "name": run.name,
        "simulation": run.simulation,
        "record": results.record(run),
        "time": sum(results.durations(run)),
    }
