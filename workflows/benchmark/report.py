"""The table that `memrods bench` prints."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from memrods.workflows.benchmark.speed import Case
from memrods.workflows.settings import model
from memrods.workflows.settings.diffusion import nominal_tau

UNITS = {
    "case": "",
    "particles": "",
    "ranks": "",
    "rate": "particle-steps/s",
    "ratio": "",
    "ratio_low": "",
    "ratio_high": "",
    "reference": "",
    "tau_per_core_hour": "τ/h",
    "bytes_per_particle": "B",
}
TAU = nominal_tau(model.FRICTION)


def speed_table(cases: Sequence[Case]) -> pd.DataFrame:
    """Return medians over the rounds. A ratio is taken within each round, and has its quartiles."""
    references = {case.name: case for case in cases}
    stock = [case for case in cases if case.reference is None]
    references["ylz"] = max(stock, key=lambda case: float(np.median(case.rates)))
    rows = []
    for case in cases:
        reference = references[case.reference or "ylz"]
        low, ratio, high = np.percentile(np.divide(case.rates, reference.rates), [25, 50, 75])
        rate = float(np.median(case.rates))
        taus = 3600 * rate * case.timestep / (case.particles * case.ranks * TAU)
        rows.append(
            [
                *(case.name, case.particles, case.ranks, rate, ratio, low, high, reference.name),
                taus if case.reference else np.nan,
                case.memory / case.particles,
            ]
        )
    return pd.DataFrame(rows, columns=list(UNITS))


def gain_text(ours: Case, other: Case) -> str:
    gains = np.divide(ours.rates, other.rates) * ours.timestep / other.timestep
    low, gain, high = np.percentile(gains, [25, 50, 75])
    return f"{gain:.2f} ({low:.2f} to {high:.2f}) times the other's τ per core-hour: {ours.name}"


def speed_text(table: pd.DataFrame) -> str:
    flat = table.dropna(subset="tau_per_core_hour").iloc[0]
    lines = [
        f"{flat['tau_per_core_hour']:.3g} τ per core-hour ({flat['case']}, "
        f"{flat['particles']:,} particles)",
        "",
        f"{'case':20}{'particles':>10}{'τ/core-h':>10}{'M/s':>7}{'speed-up':>9}  {'quartiles':16}"
        f"{'over':15}{'B each':>8}",
    ]
    for row in table.to_dict("records"):
        taus = "" if np.isnan(row["tau_per_core_hour"]) else f"{row['tau_per_core_hour']:.3g}"
        quartiles = f"{row['ratio_low']:.2f} to {row['ratio_high']:.2f}"
        lines.append(
            f"{row['case']:20}{row['particles']:10,}{taus:>10}{row['rate'] / 1e6:7.2f}"
            f"{row['ratio']:9.2f}  {quartiles:16}{row['reference']:15}"
            f"{row['bytes_per_particle']:8.0f}"
        )
    lines += [
        "",
        "M/s: million particle-steps per second. B each: resident bytes per particle.",
        f"The speed-up is per step, which is {model.TIMESTEP} τ0 unless the case says otherwise.",
        f"τ = r_rod²/D is taken as {TAU:.0f} τ0, at friction 1.",
    ]
    return "\n".join(lines)
