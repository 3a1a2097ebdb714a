"""From settings to the plan of all runs."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, Final

from pydantic import TypeAdapter

from memrods.workflows.features import FEATURES
from memrods.workflows.settings.diffusion import diffusion_lag, nominal_tau
from memrods.workflows.settings.keys import keys_of, unit_of, units_of
from memrods.workflows.settings.laboratory import PROTEIN_LENGTH
from memrods.workflows.settings.membrane import Membrane
from memrods.workflows.settings.quantities import Experiment, Replicas
from memrods.workflows.settings.validation import validate
from memrods.workflows.study import naming, sweep
from memrods.workflows.study.condition import Condition, Label, Part
from memrods.workflows.study.plan import Case, Plan, folders
from memrods.workflows.study.runs import Run, Source, replicas_of
from memrods.workflows.study.stages import count, stages

MAX_RUNS: Final = 20_000
"""Besides the protein-free sheets that time them."""
_BARE_SHEET_FRAME_INTERVAL: Final = 0.02


def plan_of(name: str, settings: dict[str, Any], parts: list[Part]) -> Plan:
    """`parts` are the ordinary studies that `settings` stand for."""
    results = folders(name, settings)[0]
    _refuse_too_many_runs(parts)
    cases: list[Case] = []
    swept: sweep.Point = {}
    twins: list[tuple[str, str]] = []
    bare_sheets: dict[tuple[float, Membrane], Case] = {}
    planned: set[str] = set()
    for part in parts:
        for case in _cases(part, swept, twins):
            # A part may repeat a condition of an earlier one, which then keeps its tags.
            if names := {run.name for run in case.runs} - planned:
                cases.append(case)
                planned |= names
            if part.measures_time:
                bare_sheets[case.runs[0].simulation.diffusion_key] = case
    for case in cases:
        if (diffusion_key := case.runs[0].simulation.diffusion_key) not in bare_sheets:
            bare_sheets[diffusion_key] = _bare_sheet_for(case.condition)
    for bare in bare_sheets.values():
        _check_measures_diffusion(bare.condition)
    return Plan(
        results=results,
        simulations={
            one.name: one.simulation
            for case in (*cases, *bare_sheets.values())
            for run in case.runs
            for one in (*run.references, run)
        },
        name=name,
        settings=settings,
        cases=tuple(cases),
        swept=tuple(swept),
        twins=tuple(dict.fromkeys(twins)),
        bare_sheets={diffusion_key: bare.runs for diffusion_key, bare in bare_sheets.items()},
    )


def _refuse_too_many_runs(parts: list[Part]) -> None:
    runs = 0
    for settings in (part.settings for part in parts):
        replicas = 1
        with suppress(ValueError):  # the condition's own validation explains it
            replicas = TypeAdapter(Replicas).validate_python(settings.get("replicas", 1))
        for point in sweep.points(settings):
            if (runs := runs + replicas * count(sweep.applied(settings, point), point)) > MAX_RUNS:
                raise ValueError(
                    f"the sweep, stages and replicas make more than the limit of {MAX_RUNS:,} "
                    "runs: split the study"
                )


def _cases(part: Part, swept: sweep.Point, twins: list[tuple[str, str]]) -> list[Case]:
    """Return a study's conditions. Add the keys in which they differ, and those that do not."""
    points, labels = sweep.points(part.settings), iter(part.labels)
    settings = part.settings
    if settings.get("protein_length") is None and Condition.speaks_of_nanometres(settings):
        settings = settings | {"protein_length": PROTEIN_LENGTH}
    cases: dict[str, Case] = {}
    faults = []
    for point in points:
        made: dict[int, tuple[Run, ...]] = {}
        try:
            for stage in stages(sweep.applied(settings, point)):
                condition, parents = stage.condition, made.get(id(stage.parent), ())
                own = next(labels, None) or Label(naming.label(condition))
                sources = _sources(condition)
                runs = tuple(
                    replace(run, sources=sources) for run in replicas_of(condition, own, parents)
                )
                made[id(stage)] = runs
                swept |= point | stage.point
                label = (
                    sweep.label(_as_simulated(point | stage.point, condition)) or condition.study
                )
                kept = _add(cases, Case(label, condition, runs, stage.point.get("stage", "")))
                twins += [(kept.label, label)] * (kept.label != label)
        except ValueError as error:
            faults.append((str(error), sweep.label(point)))
    if not faults:
        for feature in FEATURES:
            feature.check_study([case.condition for case in cases.values()])
        return list(cases.values())
    message, label = faults[0]
    # An error that occurs at every point of the sweep comes from the shared settings.
    if label and not 1 < len(points) == sum(other == message for other, _ in faults):
        message += f"\n(in the sweep, at {label:.200})"
    raise ValueError(f"{settings['study']}: {message}" if part.labels else message)


def _as_simulated(point: sweep.Point, condition: Condition) -> sweep.Point:
    """Give the real fraction or density, where whole proteins do not make the one asked for."""
    texts = {}
    for key in point.keys() & (rounded := condition.rounded_amounts()):
        real = condition.laboratory.text(rounded[key], unit_of(key, units_of(Condition)))
        texts[key] = f"{real} (for {sweep.text(point[key])})"
    return point | texts


def _add(cases: dict[str, Case], case: Case) -> Case:
    if (twin := cases.setdefault(case.runs[0].name, case)).runs != case.runs:
        raise ValueError(
            f"'{twin.label}' and '{case.label}' differ only in duration, so one is the start of "
            "the other: keep the longer"
        )
    return twin


def _sources(condition: Condition) -> dict[str, Source]:
    found = {}
    for variable, column, settings in (
        r for feature in FEATURES for r in feature.references(condition)
    ):
        own = validate(Condition, _shared(condition) | dict(settings))
        found[variable] = Source(column, replicas_of(own, Label(f"reference/{naming.label(own)}")))
    return found


def _shared(other: Condition) -> dict[str, Any]:
    """Return the settings that a condition has in common with the sheets that calibrate it."""
    keys = [name for name, key in keys_of(Condition).items() if key.changes_diffusion]
    return {key: getattr(other, key) for key in ("study", "replicas", "seed", "friction", *keys)}


def _bare_sheet_for(other: Condition) -> Case:
    timing = {"frame_interval": _BARE_SHEET_FRAME_INTERVAL, "friction": other.friction}
    sheet = validate(Experiment, dict(other.calibration) | timing, where="calibration")
    bare = Condition(**dict(sheet) | _shared(other))
    label = Label(f"calibration/sheet-n{bare.particles}")
    return Case("calibration", bare, replicas_of(bare, label))


def _check_measures_diffusion(sheet: Condition) -> None:
    lag = diffusion_lag(sheet.friction) / nominal_tau(sheet.friction)
    if sheet.duration < (least := 3 * max(lag, sheet.frame_interval)):
        raise ValueError(
            f"calibration.duration: measuring D at friction {sheet.friction:g} needs at least "
            f"{least:.2g}, but it is {sheet.duration:g}"
        )
