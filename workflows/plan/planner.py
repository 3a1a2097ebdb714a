"""From settings to the plan of all runs, for a user's study and for the paper's set of them."""

import json
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Final

from pydantic import TypeAdapter

from memrods.analysis.units import tau
from memrods.workflows.describe import sweep
from memrods.workflows.describe.config import is_of_paper, validate
from memrods.workflows.describe.diffusion import diffusion_lag, nominal_diffusion
from memrods.workflows.describe.quantities import Experiment, Replicas, Storage
from memrods.workflows.describe.stages import count, refuse_lost_sweep, stages
from memrods.workflows.describe.study import PORTRAIT, Condition, Part, Role
from memrods.workflows.paper import config as paper_config
from memrods.workflows.paper.studies import studies
from memrods.workflows.plan.earlier import ShorterSteps
from memrods.workflows.plan.plan import Case, Plan
from memrods.workflows.plan.runs import Run, replicas_of

MAX_RUNS: Final = 20_000
"""Besides the bare sheets that time them."""
_CLOCK: Final = Role("calibration", "sheet")
_CLOCK_FRAME_INTERVAL: Final = 0.02


def make_plan(settings: Mapping[str, Any]) -> Plan:
    """List the runs of every condition, or raise ValueError."""
    name, settings, parts = _parts(settings)
    storage = validate(Storage, {k: v for k, v in settings.items() if k in Storage.model_fields})
    results = Path(storage.results or f"results/{name}").expanduser()
    _refuse_too_many_runs(parts)
    earlier = ShorterSteps(results, Path(storage.records or results / "records").expanduser())
    cases: list[Case] = []
    swept: sweep.Point = {}
    twins: list[tuple[str, str]] = []
    for part in parts:
        cases += _cases(part, earlier, swept, twins)
    cases = _without_twin_portraits(cases)
    tensionless = (case for case in cases if case.runs[0].role == _CLOCK._replace(tension=0))
    clocks = {case.runs[0].simulation.medium: case for case in tensionless}
    for case in cases:
        if (medium := case.runs[0].simulation.medium) not in clocks:
            clocks[medium] = _clock_for(case.condition)
    for clock in clocks.values():
        _check_measures_diffusion(clock.condition)
    return Plan(
        results=results,
        simulations={
            r.name: r.simulation for case in (*cases, *clocks.values()) for r in case.runs
        },
        name=name,
        settings=settings,
        cases=tuple(cases),
        swept=tuple(swept),
        twins=tuple(dict.fromkeys(twins)),
        clocks={medium: clock.runs for medium, clock in clocks.items()},
    )


def _parts(settings: Mapping[str, Any]) -> tuple[str, dict[str, Any], list[Part]]:
    """Return the study's name, its whole settings, and the ordinary studies that it consists of."""
    if is_of_paper(settings):
        paper = paper_config.with_scale(settings)
        return paper.scale, paper.model_dump(mode="json"), list(studies(paper))
    if "scale" in settings:
        raise ValueError(
            "scale belongs to the paper's study, and study, geometry, rods and sweep to one of "
            "your own: remove one or the other"
        )
    # The jobs get the settings as JSON, in which every key is text.
    try:
        plain = json.loads(json.dumps(settings))
    except (TypeError, ValueError) as error:
        raise ValueError(f"a study holds only numbers, text, lists and mappings: {error}") from None
    sweep.refuse_stray_lists(plain)
    return str(plain.get("study")), plain, [Part(plain)]


def _refuse_too_many_runs(parts: list[Part]) -> None:
    runs = 0
    for settings in (part.settings for part in parts):
        replicas = 1
        with suppress(ValueError):  # the condition's own validation explains it
            replicas = TypeAdapter(Replicas).validate_python(settings.get("replicas", 1))
        for point in sweep.points(settings):
            refuse_lost_sweep(own := sweep.applied(settings, point), point)
            if (runs := runs + replicas * count(own)) > MAX_RUNS:
                raise ValueError(
                    f"the sweep, stages and replicas make more than the limit of {MAX_RUNS:,} "
                    "runs: split the study"
                )


def _cases(
    part: Part, earlier: ShorterSteps, swept: sweep.Point, twins: list[tuple[str, str]]
) -> list[Case]:
    """Return a study's conditions. Add the keys in which they differ, and those that do not."""
    points, roles = sweep.points(part.settings), iter(part.roles)
    cases: dict[str, Case] = {}
    faults = []
    for point in points:
        made: dict[int, tuple[Run, ...]] = {}
        try:
            for stage in stages(sweep.applied(part.settings, point)):
                role, parents = next(roles, Role()), made.get(id(stage.parent), ())
                condition = stage.condition
                if not role.experiment:
                    condition = earlier.as_stored(condition, parents)
                made[id(stage)] = runs = replicas_of(condition, role, parents)
                swept |= point | stage.point
                label = sweep.label(point | stage.point) or condition.study
                kept = _add(cases, Case(label, condition, runs, stage.point.get("stage", "")))
                twins += [(kept.label, label)] * (kept.label != label)
        except ValueError as error:
            faults.append((str(error), sweep.label(point)))
    if not faults:
        return list(cases.values())
    message, label = faults[0]
    # A fault that all of several points share does not come from the sweep.
    if label and not 1 < len(points) == sum(other == message for other, _ in faults):
        message += f"\n(in the sweep, at {label:.200})"
    raise ValueError(f"{part.roles[0].experiment}: {message}" if part.roles else message)


def _add(cases: dict[str, Case], case: Case) -> Case:
    if (twin := cases.setdefault(case.runs[0].name, case)).runs != case.runs:
        raise ValueError(
            f"'{twin.label}' and '{case.label}' differ only in duration, so one is the start of "
            "the other: keep the longer"
        )
    return twin


def _without_twin_portraits(cases: list[Case]) -> list[Case]:
    """A portrait may be the very run that is a row's first replica, which keeps that role."""
    names = Counter(case.runs[0].name for case in cases)
    return [
        case
        for case in cases
        if not (case.runs[0].role.variant.endswith(PORTRAIT) and names[case.runs[0].name] > 1)
    ]


def _clock_for(other: Condition) -> Case:
    timing = {"frame_interval": _CLOCK_FRAME_INTERVAL, "friction": other.friction}
    sheet = validate(Experiment, dict(other.calibration) | timing, where="calibration")
    shared = {key: getattr(other, key) for key in ("study", "replicas", "seed", "membrane")}
    clock = Condition(**dict(sheet), **shared)
    return Case("calibration", clock, replicas_of(clock, _CLOCK))


def _check_measures_diffusion(sheet: Condition) -> None:
    lag = diffusion_lag(sheet.friction) / tau(nominal_diffusion(sheet.friction))
    if sheet.duration < (least := 3 * max(lag, sheet.frame_interval)):
        raise ValueError(
            f"calibration.duration: measuring D at friction {sheet.friction:g} needs at least "
            f"{least:.2g}, but it is {sheet.duration:g}"
        )
