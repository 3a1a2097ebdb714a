"""Writes a calibration from the runs of the study of that name.

python records/evidence/calibrate.py rigidity|spontaneous|stiffness

With `stacking` it prints the constants of `hard_rods.Stacking`, from coverages.csv.
"""

import math
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from coverages import PROTEIN, TABLE, UNSEEN
from scipy.optimize import brentq, least_squares

from memrods import theory
from memrods.analysis.estimators.tube import rigidity_from_force
from memrods.analysis.estimators.uncertainty import Estimate, propagate
from memrods.workflows.features import inclusions, membrane
from memrods.workflows.features.sorting import hard_rods
from memrods.workflows.loading import load, make_plan
from memrods.workflows.report.results import Results
from memrods.workflows.settings.calibration import rows_of
from memrods.workflows.study.plan import Case


def results_of(study: str) -> Results:
    return Results(make_plan(load([Path(__file__).with_name(f"{study}.yaml")])[0]))


def tubes(study: str) -> list[tuple[Case, Estimate, Estimate]]:
    """Return each condition with its force and its radius. Those that tore are left out."""
    results = results_of(study)
    whole = (case for case in results.plan.cases if not any(map(results.ruptured, case.runs)))
    return [
        (case, *(results.equilibrium_mean(case.runs, key) for key in ("force_x", "radius")))  # type: ignore[misc]
        for case in whole
    ]


def rigidities() -> pd.DataFrame:
    rows = []
    for case, force, radius in tubes("rigidity"):
        constants, kappa = case.condition.membrane, rigidity_from_force(force, radius)
        rows.append((constants.epsilon, constants.k_bend, kappa.value, kappa.error))
    return pd.DataFrame(sorted(rows), columns=["epsilon", "modulus", "kappa", "kappa_error"])


def curvature_ratio(asked: float, f_1: float, r_1: float, f_2: float, r_2: float) -> float:
    """Solve f = 2πκ (1/R ± C0) of two tubes for C0, and return it over the one asked for."""
    kappa = (f_1 + f_2) / (2 * math.pi * (1 / r_1 + 1 / r_2))
    return (f_1 / (2 * math.pi * kappa) - 1 / r_1) / asked


def curvatures() -> pd.DataFrame:
    rows, found = [], tubes("spontaneous")
    for (_, *against), (case, *along) in zip(found[::2], found[1::2], strict=True):
        run = case.runs[0].simulation
        ratio = propagate(partial(curvature_ratio, run.inclusions[0].curvature), *against, *along)
        rows.append((run.membrane.k_bend, run.membrane.k_tilt, ratio.value, ratio.error))
    return pd.DataFrame(rows, columns=["modulus", "k_tilt", "ratio", "ratio_error"])


def rod_rigidity(gain: float, radius: float, curvature: float, twist: float) -> float:
    """Return the K at which a dilute tube takes up exp(`gain`) times as much as a sheet."""

    def miss(rigidity: float) -> float:
        tube = theory.tube_of_radius(
            radius, 1e-100, theory.HardRod(curvature, rigidity, 1, 1, twist)
        )
        return math.log(tube.coverage / 1e-100) - gain

    return brentq(miss, 1, 1e4)


def write_stiffness() -> None:
    results, sheets, rows = results_of("stiffness"), {}, []
    for case in results.plan.cases:
        (run,), rod = case.runs, case.condition.rods["arc"]
        key = rod.segments, rod.stiffness, case.condition.membrane.kappa
        excess = results.series(run)["excess_2"].iloc[-1]
        if case.condition.geometry == "flat":
            sheets[key] = excess
            continue
        radius, gain = results.equilibrium_mean([run], "radius").value, sheets[key] - excess
        twist = 100 * hard_rods.twist_of(*key[:2], key[2] or hard_rods.USUAL_KAPPA)
        found = rod_rigidity(gain, radius, rod.curvature / 10, twist)
        rows.append((*key, round(gain, 2), round(found)))
    table = pd.DataFrame(rows, columns=["segments", "stiffness", "kappa", "gain", "rigidity"])
    usual = table[table["kappa"].isna()].drop(columns="kappa")
    usual.to_csv(hard_rods.CALIBRATION, index=False, float_format="%g")
    rods = table[["segments", "stiffness", "kappa"]].fillna(hard_rods.USUAL_KAPPA).to_numpy()
    print(table.assign(relation=[round(100 * hard_rods.rigidity_of(*rod)) for rod in rods]))


def misses(table: pd.DataFrame, stacking: hard_rods.Stacking) -> "pd.Series[float]":
    """Return the logarithm of the theory's coverage over the simulated one."""
    found = pd.Series(np.nan, table.index)
    for (_, *protein), rows in table.groupby(PROTEIN):
        rod = hard_rods.of_stiffness(*protein, stacking=stacking)
        tube = theory.tube_of_radius(1 / rows["curvature"].clip(1e-9), rows["reservoir"], rod)
        flat = theory.flat_coverage(rows["reservoir"], rod)
        found[rows.index] = np.where(rows["curvature"] > 0, tube.coverage, flat)
    return np.log(found / table["coverage"])


def print_stacking() -> None:
    table = pd.read_csv(TABLE).query("settled")
    seen = table[~table["study"].isin([*UNSEEN, "stiff-membrane"])]
    start = -3, 0.5, 0.1, 0.5
    best = least_squares(lambda x: misses(seen, hard_rods.Stacking(*x)), start, diff_step=1e-4).x
    print("Fitted:", hard_rods.Stacking(*best.round(3).tolist()))
    table["miss"] = misses(table, hard_rods.STACKING)
    table["without_stacks"] = misses(table, hard_rods.Stacking(base=-math.inf))
    for protein, logs in table.groupby(PROTEIN)["miss"]:
        print(*protein, "theory over simulation:", np.exp(logs.to_numpy()).round(2))
    squares = table[["miss", "without_stacks"]].pow(2)
    print("RMS:", squares.groupby(table["study"].isin(UNSEEN).rename("unseen")).mean().pow(0.5))


def write_rigidity() -> None:
    rigidities().round(2).to_csv(membrane.CALIBRATION, index=False, float_format="%g")


def write_spontaneous() -> None:
    table = curvatures().round(3)
    is_equal = table["modulus"] == table["k_tilt"]
    table[is_equal].drop(columns="k_tilt").to_csv(
        inclusions.CALIBRATION, index=False, float_format="%g"
    )
    rows_of.cache_clear()
    for row in table[~is_equal].to_dict("records"):
        unequal = membrane.Membrane(k_bend=row["modulus"], k_tilt=row["k_tilt"])
        print(row, f"predicted: {2 / inclusions.calibrated_factor(unequal, 1):.3f}")


if __name__ == "__main__":
    writers = {
        "rigidity": write_rigidity,
        "spontaneous": write_spontaneous,
        "stiffness": write_stiffness,
        "stacking": print_stacking,
    }
    writers[sys.argv[1]]()
