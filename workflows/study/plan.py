"""From the settings of a user's study to the plan of all its runs."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, reduce
from typing import Any

from memrods.workflows.config import validate
from memrods.workflows.earlier import runs_of_format_1
from memrods.workflows.plan import FAILURES, Plan
from memrods.workflows.study import sweep
from memrods.workflows.study.config import Condition
from memrods.workflows.study.runs import Run, clocks_of, replicas_of, with_plain_timestep


@dataclass(frozen=True)
class Case:
    """One condition with its replicas."""

    label: str
    condition: Condition
    runs: tuple[Run, ...]

    def setting(self, key: str) -> Any:
        """Return the value of a dotted key, or None if this geometry has no such thing."""
        if key == "tension" and self.condition.geometry != "flat":
            return None
        return reduce(lambda part, name: dict(part)[name], key.split("."), self.condition)

    def is_bare_tube(self) -> bool:
        return self.condition.geometry == "tube" and not self.has_rods()

    def has_rods(self) -> bool:
        return any(rod.fraction for rod in self.condition.rods.values())


@dataclass(frozen=True)
class StudyPlan(Plan):
    name: str
    settings: Mapping[str, Any]
    swept: tuple[str, ...]
    cases: tuple[Case, ...]
    clocks: Mapping[float, tuple[Run, ...]]
    """The calibration sheets of each friction."""

    @property
    def runs(self) -> list[Run]:
        return [run for case in self.cases for run in case.runs]

    @property
    def sheets(self) -> list[Run]:
        return [run for runs in self.clocks.values() for run in runs]


def is_own_study(settings: Mapping[str, Any]) -> bool:
    """Tell it from the paper's, also where `study` was forgotten."""
    return bool(settings.keys() & {"study", "geometry", "rods", "sweep"})


def make_plan(settings: Mapping[str, Any]) -> StudyPlan:
    """List the runs of every condition, or raise ValueError."""
    if "scale" in settings:
        raise ValueError(
            "scale belongs to the paper's study, and study, geometry, rods and sweep to one of "
            "your own: remove one or the other"
        )
    # The jobs get the settings as JSON, in which every key is text.
    try:
        settings = json.loads(json.dumps(settings))
    except (TypeError, ValueError) as error:
        raise ValueError(f"a study holds only numbers, text, lists and mappings: {error}") from None
    failures = settings.pop(FAILURES, {})
    sweep.refuse_stray_lists(settings)
    points = sweep.points(settings)
    cases: dict[str, Case] = {}
    for case in _cases(settings, points):
        twin = cases.setdefault(case.runs[0].name, case)
        if twin.runs != case.runs:
            raise ValueError(
                f"sweep: '{twin.label}' and '{case.label}' differ only in duration, so one is the "
                "start of the other: keep the longer"
            )
    by_friction = {case.condition.friction: case.condition for case in cases.values()}
    clocks = {friction: clocks_of(condition) for friction, condition in by_friction.items()}
    study = next(iter(cases.values())).condition

    def finished(runs: tuple[Run, ...]) -> tuple[Run, ...]:
        return tuple(run for run in runs if run.name not in failures)

    clocks = {friction: left for friction, runs in clocks.items() if (left := finished(runs))}
    kept = tuple(
        replace(case, runs=left)
        for case in cases.values()
        if (left := finished(case.runs)) and case.condition.friction in clocks
    )
    groups = *(case.runs for case in kept), *clocks.values()
    return StudyPlan(
        results=study.folder(),
        simulations={run.name: run.simulation for runs in groups for run in runs},
        name=study.study,
        settings=settings,
        swept=tuple(dict.fromkeys(key for point in points for key in point)),
        cases=kept,
        failures=failures,
        clocks=clocks,
    )


def _cases(settings: Mapping[str, Any], points: list[sweep.Point]) -> list[Case]:
    cases, faults = [], []
    is_earlier = cache(lambda folder: bool(runs_of_format_1(folder)))
    for point in points:
        label = sweep.label(point)
        try:
            condition = validate(Condition, sweep.applied(settings, point))
            if is_earlier(condition.folder()):
                condition = with_plain_timestep(condition)
            cases.append(Case(label or condition.study, condition, replicas_of(condition)))
        except ValueError as error:
            faults.append((str(error), label))
    if not faults:
        return cases
    message, label = faults[0]
    # A fault that all of several points share does not come from the sweep.
    shared = 1 < len(points) == sum(other == message for other, _ in faults)
    raise ValueError(message + f"\n(in the sweep, at {label:.200})" * bool(label and not shared))
