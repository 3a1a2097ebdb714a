"""The tables of a user's study, in the paper's units."""

from collections.abc import Sequence
from typing import Any, Final, NamedTuple

import pandas as pd

from memrods.analysis import units
from memrods.analysis.estimators.tube import rigidity_from_force
from memrods.analysis.estimators.uncertainty import Estimate
from memrods.analysis.tables import write_table
from memrods.workflows.results import across_replicas, warn_of_ruptures
from memrods.workflows.study import sweep
from memrods.workflows.study.plan import Case
from memrods.workflows.study.results import Results
from memrods.workflows.study.runs import Run

_SETTING_UNITS: Final = {
    **dict.fromkeys(("radius", "height"), "r_rod"),
    **dict.fromkeys(("curvature", "initial_curvature", "side_curvature"), "1/r_rod"),
    **dict.fromkeys(("tension", "initial_tension"), "kT/r_rod^2"),
    **dict.fromkeys(("duration", "ramp", "frame_interval"), "τ"),
    "timestep": "τ0",
    "friction": "1/τ0",
}
SET: Final = "set."
"""Starts the column of a swept key, since `radius` is also measured."""


class Table(NamedTuple):
    rows: pd.DataFrame
    units: dict[str, str]


def summary(results: Results, cases: Sequence[Case]) -> Table:
    """Return a row per condition."""
    rows = [_state(results, case, case.runs) for case in cases]
    return Table(pd.DataFrame(rows), _units(results))


def states(results: Results) -> Table:
    """Return a row per run."""
    rows = [
        {"run": run.name, **_state(results, case, [run])}
        for case in results.plan.cases
        for run in case.runs
    ]
    return Table(pd.DataFrame(rows), _units(results))


def kinetics(results: Results, cases: Sequence[Case]) -> Table:
    """Return a row per condition and frame, with means over the replicas."""
    pieces = []
    for case in cases:
        replicas = [
            results.reported(case, frames).assign(time=frames["time"] / results.tau(run))
            for run, frames in zip(case.runs, map(results.frames, case.runs), strict=True)
        ]
        by_time = pd.concat(replicas).groupby("time")
        piece = by_time.mean().join(by_time.sem(), rsuffix="_error").reset_index()
        pieces.append(piece.assign(**_labels(results, case)))
    values = [name + suffix for name in results.units for suffix in ("", "_error")]
    columns = [*_labels(results, cases[0]), "time", *values]
    return Table(pd.concat(pieces, ignore_index=True)[columns], _units(results))


def rigidity(results: Results, tubes: Sequence[Case]) -> Table:
    """Return a row for each bare tube, and one for the spectrum of the bare sheets."""
    rows = []
    for case in tubes:
        force, radius = (results.equilibrium_mean(case.runs, key) for key in ("force_x", "radius"))
        rows.append(
            {"method": "force", "condition": case.label}
            | _cells("kappa", rigidity_from_force(force, radius))
            | _cells("radius", radius, units.LENGTH)
            | _cells("force_x", force, -units.LENGTH)
        )
    rows.append(
        {"method": "spectrum"} | _cells("kappa", results.spectral_rigidity(results.plan.sheets))
    )
    columns = {"kappa": "kT", "radius": "r_rod", "force_x": "kT/r_rod"}
    return Table(pd.DataFrame(rows), _with_errors(columns))


def calibration(results: Results) -> Table:
    area = results.equilibrium_mean(results.plan.sheets, "true_area")
    rows: list[dict[str, Any]] = [
        {"quantity": "a0", **vars(area), "unit": "σ^2"},
        {"quantity": "kappa", **vars(results.spectral_rigidity(results.plan.sheets)), "unit": "kT"},
    ]
    for friction in results.plan.clocks:
        rows += results.clock_rows(friction)
    return Table(pd.DataFrame(rows), {"friction": "1/τ0"})


def main(settings: str) -> None:
    results = Results.of(settings)
    folder, final = results.plan.results / "tables", states(results)
    for name, table in ("states", final), ("calibration", calibration(results)):
        write_table(table.rows, folder / f"{name}.csv", table.units)
    warn_of_ruptures(final.rows)


def _labels(results: Results, case: Case) -> dict[str, Any]:
    labels = {"condition": case.label}
    for key in results.plan.swept:
        numbers = all(isinstance(other.setting(key), int | float) for other in results.plan.cases)
        labels[SET + key] = case.setting(key) if numbers else sweep.text(case.setting(key))
    return labels


def _state(results: Results, case: Case, runs: Sequence[Run]) -> dict[str, Any]:
    row = _labels(results, case) | {
        "time": sum(results.durations(runs[0])),
        "replicas": len(runs),
        "ruptured": sum(map(results.ruptured, runs)),
    }
    late = [results.reported(case, results.late(run)) for run in runs]
    for name in results.units:
        row |= _cells(name, across_replicas([frames[name] for frames in late]))
    return row


def _cells(name: str, estimate: Estimate, length_power: int = 0) -> dict[str, float]:
    return {
        name: units.to_paper(estimate.value, length_power),
        f"{name}_error": units.to_paper(estimate.error, length_power),
    }


def _units(results: Results) -> dict[str, str]:
    swept = {SET + key: _SETTING_UNITS.get(key.split(".")[-1], "") for key in results.plan.swept}
    return swept | {"time": "τ"} | _with_errors(results.units)


def _with_errors(columns: dict[str, str]) -> dict[str, str]:
    return columns | {f"{name}_error": unit for name, unit in columns.items()}
