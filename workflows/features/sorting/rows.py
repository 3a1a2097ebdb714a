"""What each tether or tube at rest has taken up, with its force and its curvature."""

import math
from collections.abc import Iterator
from typing import Any, Final

import pandas as pd

from memrods import theory
from memrods.analysis.estimators.sorting import FLAT, RATIO, WALL, with_pooled_ratios
from memrods.analysis.estimators.uncertainty import Estimate, exact, from_blocks, propagate
from memrods.analysis.estimators.uncertainty import ratio as ratio_of
from memrods.analysis.units import CURVATURE, LENGTH, to_paper
from memrods.workflows.features.membrane import rigidity
from memrods.workflows.features.sorting.hard_rods import of_stiffness
from memrods.workflows.report import exchange
from memrods.workflows.report.results import Results, across_replicas
from memrods.workflows.report.standard import conditions
from memrods.workflows.report.tables import cells
from memrods.workflows.study.plan import Case

_CONFIDENCE: Final = 0.9
_DRAINED: Final = 0.75
"""Of the coverage at the start."""
_DILUTE: Final = 0.1
"""The most by which a flat coverage may differ from its reservoir, as a share of it."""


def needs_sheet(reservoir: float, rod: theory.HardRod) -> bool:
    """Say whether the rods crowd or stack on a flat membrane, so its coverage must be measured."""
    return bool(abs(theory.flat_coverage(reservoir, rod) / reservoir - 1) > _DILUTE)


def rows_of(results: Results, case: Case, warnings: list[str]) -> Iterator[dict[str, Any]]:
    """Yield a row for each type of protein."""
    return (_of_tube if case.condition.geometry == "tube" else _of_tether)(results, case, warnings)


def _shape(results: Results, case: Case, radius: Estimate, force: Estimate) -> dict[str, Any]:
    curvature = propagate(lambda radius: 1 / radius, radius)
    sheets = results.plan.bare_sheets[case.runs[0].simulation.diffusion_key]
    bare_force = 2 * math.pi * results.spectral_rigidity(sheets).value * curvature.value
    return (
        cells("curvature", curvature, CURVATURE)
        | cells("tether_force", force, -LENGTH)
        | {"bare_force": to_paper(bare_force, -LENGTH)}
    )


def mean_at_rest(results: Results, case: Case, column: str) -> Estimate:
    return results.mean_over(case.runs, [results.at_rest(run)[column] for run in case.runs])


def has_settled(results: Results, case: Case) -> bool:
    return not any(results.ruptured(run) or exchange.faults_of(results, run) for run in case.runs)


def _of_tube(results: Results, case: Case, warnings: list[str]) -> Iterator[dict[str, Any]]:
    common = conditions.labels(results, case) | {"replicas": len(case.runs)}
    common |= _shape(
        results, case, *(mean_at_rest(results, case, k) for k in ("radius", "force_x"))
    )
    for atom_type, (name, rod) in enumerate(case.condition.rods.items(), start=2):
        if rod.solution:
            wall = mean_at_rest(results, case, f"coverage_{atom_type}")
            yield common | {"kind": name} | _in_solution(results, case, name, wall, warnings)


def _in_solution(
    results: Results, case: Case, name: str, wall: Estimate, warnings: list[str]
) -> dict[str, Any]:
    """Without a sheet in the same solution, the reservoir stands for the flat membrane."""
    atom_type, sheet = 2 + list(case.condition.rods).index(name), _sheet_beside(results, case)
    rod = case.runs[0].simulation.rods[atom_type - 2]
    excess = exchange.reference_of(results, case.runs[0], atom_type) or exact(0)
    flat = Estimate(rod.reservoir, rod.reservoir * excess.error, excess.dof)
    kind, kappa = case.condition.rods[name], rigidity(case.condition.membrane.resolved())
    in_theory = of_stiffness(kind.segments, kind.curvature, kind.stiffness, kappa)
    if sheet:
        flat = mean_at_rest(results, sheet, f"coverage_{atom_type}")
    elif needs_sheet(rod.reservoir, in_theory):
        warnings.append(
            f"{name}: the sorting ratio is relative to the reservoir of {rod.reservoir:.1%}, but "
            f"rods that meet may cover {theory.flat_coverage(rod.reservoir, in_theory):.1%} of a "
            "flat membrane. To measure that, add a flat sheet with the same reservoir to the sweep"
        )
    is_settled = all(has_settled(results, one) for one in (case, sheet or case))
    own = cells("sorting", ratio_of(wall, flat)) | cells(WALL, wall) | cells(FLAT, flat)
    return own | {"flat_is_measured": bool(sheet), "settled": is_settled}


def _sheet_beside(results: Results, tube: Case) -> Case | None:
    """Return the first sheet that has the same membrane, and the same proteins in solution."""

    def contents(case: Case) -> object:
        run = case.runs[0].simulation
        rods = [rod.model_dump(exclude={"count", "initial_reservoir"}) for rod in run.rods]
        return rods, run.membrane, run.attractions, run.added.atom_types

    sheets = (case for case in results.plan.cases if case.condition.is_sheet_in_reservoir())
    return next((case for case in sheets if contents(case) == contents(tube)), None)


def _of_tether(results: Results, case: Case, warnings: list[str]) -> Iterator[dict[str, Any]]:
    early, late = _halves_at_rest(results, case)
    if lost := len(case.runs) - len(late):
        warnings.append(
            f"{case.label}: {lost} of {len(case.runs)} replicas have no whole tether at rest, and "
            "are left out. Pull further, or more slowly if the bead broke through"
        )

    def mean(column: str) -> Estimate:
        return results.mean_over(case.runs, [frames[column] for frames in late])

    common = conditions.labels(results, case) | {"replicas": len(late)}
    common |= _shape(results, case, mean("tether_radius"), mean("tether_force"))
    is_flat = case.condition.geometry == "flat"
    common |= {"flat_is_measured": True, "tension": case.condition.tension if is_flat else None}
    # The slowest mode of diffusion into a tube with a closed end, for one particle.
    slowest = (2 * to_paper(mean("tether_length").value, LENGTH) / math.pi) ** 2
    for atom_type, (name, kind) in enumerate(case.condition.kinds.items(), start=2):
        ratio, wall, flat = (mean(f"{stem}_{atom_type}") for stem in (RATIO, WALL, FLAT))
        column, solved = f"{RATIO}_{atom_type}", {}
        if name in case.condition.rods and case.condition.rods[name].solution:
            # The pressure that holds a small sheet back also curves it, so it is no flat membrane.
            solved = _in_solution(results, case, name, wall, warnings)
            ratio, column = wall, f"{WALL}_{atom_type}"
        changes = [
            after[column] - before[column] for before, after in zip(early, late, strict=True)
        ]
        drift = results.mean_over(case.runs, changes)
        filling = slowest * getattr(kind, "segments", 1) * (not kind.binds)
        if wall.value > 0 and flat.value == 0 and not solved:
            fault = "no protein is left on the flat membrane. Raise `particles`"
        elif results.durations(case.runs[0])[1] < filling:
            fault = f"it takes about {filling:.2g} τ to fill this tether. Raise `duration`"
        else:
            fault = "it drifts. Raise `duration`" * _drifts(changes, ratio.value)
        if fault and wall.value >= 0:
            warnings.append(f"{case.label}: the sorting of {name} has not settled, since {fault}")
        if flat.value < _DRAINED * (start := kind.amounts(case.condition)["fraction"]):
            warnings.append(
                f"{case.label}: the tether has drained the flat membrane of {name}, from "
                f"{start:.1%} to {flat.value:.1%}. The ratio holds for that lower coverage"
            )
        own = (
            cells("sorting", ratio) | cells(WALL, wall) | cells(FLAT, flat) | cells("drift", drift)
        )
        is_exchanged = not any(exchange.faults_of(results, run) for run in case.runs)
        is_settled = ratio.value >= 0 and not fault and is_exchanged
        if solved:
            own |= solved | cells("drift", ratio_of(drift, exact(solved[FLAT])))
            is_settled = is_settled and solved["settled"]
        yield common | {"kind": name} | own | {"filling_time": filling, "settled": is_settled}


def _drifts(changes: list["pd.Series[float]"], ratio: float) -> bool:
    """Say whether the two halves differ by more than chance, or by more than a quarter."""
    drift = from_blocks(changes) if len(changes) == 1 else across_replicas(changes)
    margin = drift.margin(_CONFIDENCE) if len(changes) > 1 else 2 * drift.error
    return abs(drift.value) > min(margin, ratio / 4)


def _halves_at_rest(results: Results, case: Case) -> tuple[list[pd.DataFrame], list[pd.DataFrame]]:
    """Return both halves of the time at rest, of each replica that kept its tether."""
    types = range(2, case.runs[0].simulation.type_count + 1)
    of_kinds = [f"{stem}_{n}" for n in types for stem in (RATIO, WALL, FLAT)]
    early, late = [], []
    for run in case.runs:
        frames = results.frames(run)
        held = frames[frames["step"] >= run.simulation.ramp_steps]
        held = held.reindex(columns=held.columns.union(of_kinds))
        first, second = (part(len(held) // 2).reset_index() for part in (held.head, held.tail))
        # A record with no trajectory may have the tether in only a few of its frames.
        has_tether = second["tether_length"].dropna() > 0
        if has_tether.mean() > 0.5 and not results.ruptured(run):
            early.append(first)
            late.append(second)
    return with_pooled_ratios(early), with_pooled_ratios(late)
