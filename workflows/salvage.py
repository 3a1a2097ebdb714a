"""After some runs have failed, makes the tables, figures and page from the others."""

import json
import os
from importlib import import_module
from pathlib import Path

from memrods.workflows.folder import RunFolder
from memrods.workflows.messages import say
from memrods.workflows.outputs import Needs, Outputs
from memrods.workflows.page import write_failures_page
from memrods.workflows.plan import FAILURES, Plan
from memrods.workflows.planning import plan_study
from memrods.workflows.workload import due_runs


def main(settings: str) -> None:
    study = json.loads(settings)
    whole, wanted = plan_study(study)
    if not (failures := _failures(whole, wanted)):
        return
    for name, cause in failures.items():
        say(name, cause)
    plan, outputs = plan_study(study | {FAILURES: failures})
    started = _now(plan)
    try:
        _make(plan, outputs, wanted, set(failures))
    except (ValueError, LookupError, OSError) as error:
        say(plan.results, f"too few runs have finished for a full page ({error})")
        write_failures_page(plan)
    # Snakemake must not take any of these for the whole study's.
    for pattern in "index.html", "scorecard.json", "figures/*", "tables/*.csv*", "movies/**/*.mp4":
        for path in plan.results.glob(pattern):
            if path.stat().st_mtime_ns >= started:
                os.utime(path, (1, 1))
    count = f"{len(failures)} of {len(whole.simulations)} runs"
    say(plan.results / "index.html", f"made without {count}, which are listed at its top")


def _now(plan: Plan) -> int:
    """Return the file system's time, and tell the rules that their outputs have been replaced."""
    plan.salvage_mark.touch()
    return plan.salvage_mark.stat().st_mtime_ns


def _failures(plan: Plan, outputs: Outputs) -> dict[str, str]:
    """Return why each run has no results, or nothing if the study was only interrupted."""
    due = due_runs(plan)
    causes = {name: RunFolder(plan.folder(name)).failure() for name in sorted(due)}
    if not any(causes.values()):
        return {}
    failures = {name: cause or "It did not run to its end." for name, cause in causes.items()}
    for name in due:
        if plan.parent(name) in due:
            failures[name] = f"It starts from {plan.parent(name)}, which failed."
    for name in set(outputs.page.measured) - due:
        if not plan.table(name).exists():
            failures[name] = "It finished, and could not be measured: see Snakemake's log."
    return failures


def _make(plan: Plan, outputs: Outputs, wanted: Outputs, failed: set[str]) -> None:
    if not plan.simulations:
        raise ValueError("none is left that has a clock")

    def call(module: str, *words: str) -> None:
        import_module(f"{outputs.package}.{module}").main(outputs.settings, *words)

    def is_due(needs: Needs | None, path: Path) -> bool:
        return not (needs and path.exists()) or bool(failed & {*needs.measured, *needs.finished})

    call(outputs.tables)
    for name in outputs.figures:
        if is_due(wanted.figures.get(name), plan.results / f"figures/{name}.png"):
            call("figures", name)
    for name in outputs.movies:
        if is_due(wanted.movies.get(name), plan.results / f"movies/{name}.mp4"):
            call("movies", name)
    call("page")
