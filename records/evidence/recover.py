"""Does `memrods fit` find the protein again? It fits simulated curves, and the theory's own.

python records/evidence/recover.py simulations|theory|example

With `example` it writes the example's spreadsheet.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from coverages import PROTEIN, TABLE, UNSEEN

from memrods import theory
from memrods.workflows import fit_protein
from memrods.workflows.features.sorting import hard_rods
from memrods.workflows.fitting.protein import ProteinFit
from memrods.workflows.settings.laboratory import PROTEIN_LENGTH, Laboratory

EXAMPLE = Path(__file__).parents[2] / "examples/simulated-assay.csv"
NOISE, TRIALS = 0.15, 100
random = np.random.default_rng(1)


def fit_of(table: pd.DataFrame, length: float) -> ProteinFit:
    with TemporaryDirectory() as folder:
        table.to_csv(file := Path(folder, "assay.csv"), index=False)
        return fit_protein(file, length)


def noisy(exact: pd.DataFrame, with_errors: bool = False) -> pd.DataFrame:
    table = exact.copy()
    for name in exact.filter(regex="sorting|force"):
        table[name] *= random.normal(1, NOISE, len(exact))
        if with_errors:
            table[f"error of {name}"] = NOISE * table[name].abs()
    return table


def as_assay(rows: pd.DataFrame, rod: theory.HardRod) -> pd.DataFrame:
    """Where no sheet was simulated in the tubes' solution, the theory gives the flat coverage."""
    tubes, sheets = rows.query("curvature > 0"), rows.query("curvature == 0")
    flat = tubes["reservoir"].map(sheets.set_index("reservoir")["coverage"])
    flat = flat.where(flat.notna(), theory.flat_coverage(tubes["reservoir"], rod))
    columns = {"radius (r_rod)": 1 / tubes["curvature"], "coverage": flat}
    measured = {"sorting": tubes["coverage"] / flat, "force (kT/r_rod)": tubes["force"]}
    return pd.DataFrame(columns | measured)


def of_simulations() -> None:
    """The proteins of the calibration are fitted once, without noise."""
    print("Each line has the fitted radius and stiffness over the true ones.")
    for (study, *protein), rows in pd.read_csv(TABLE).query("settled").groupby(PROTEIN):
        segments, curvature, factor, _ = protein
        exact, truth = (
            as_assay(rows, hard_rods.of_stiffness(*protein)),
            (PROTEIN_LENGTH / curvature, 460 * factor),
        )
        tables = [noisy(exact) for _ in range(TRIALS)] if study in UNSEEN else [exact]
        fits = [fit_of(table, 2 * segments) for table in tables]
        ratios = np.array([(fit.radius, fit.stiffness) for fit in fits]) / np.c_[list(truth)]
        values, lows, highs = np.moveaxis(ratios, -1, 0)
        print(study, *protein, "median:", np.median(values, axis=0).round(2))
        if study in UNSEEN:
            print(
                "  16% and 84%:", *np.percentile(values, [16, 84], 0, method="nearest").T.round(2)
            )
            print("  within 15% and 40%:", (abs(values - 1) < (0.15, 0.4)).mean(axis=0))
            print("  in the interval:", ((lows < 1) & (highs > 1)).mean(axis=0))


def of_theory() -> None:
    rod = hard_rods.of_stiffness(7, 20 / 16, 0.8, kappa := hard_rods.USUAL_KAPPA)
    coverage, radii = np.repeat([0.01, 0.05], 6), np.tile(np.geomspace(0.4, 2, 6), 2)
    tube = theory.tube_of_radius(radii, theory.reservoir_for(coverage, rod), rod, kappa)
    measured = {"coverage": coverage, "sorting": tube.coverage / coverage}
    by_radius = pd.DataFrame({"radius (r_rod)": radii} | measured)
    by_tension = pd.DataFrame({"tension (kT/r_rod^2)": tube.tension} | measured)
    with_force = by_tension.assign(**{"force (kT/r_rod)": tube.force})[tube.tension > 0]
    for name, exact, with_errors in (
        ("radii", by_radius, False),
        ("radii, with errors", by_radius, True),
        ("tensions and forces", with_force, False),
    ):
        fits = [fit_of(noisy(exact, with_errors), 14) for _ in range(2 * TRIALS)]
        holds = [
            (f.radius.low < 16 < f.radius.high, f.stiffness.low < 460 * 0.8 < f.stiffness.high)
            for f in fits
        ]
        print(f"{name}: the intervals hold the truth in", np.mean(holds, axis=0))


def write_example() -> None:
    rod = hard_rods.of_stiffness(11, 1, 0.5, kappa := hard_rods.USUAL_KAPPA)
    radii = np.geomspace(10, 40, 12).round()
    coverage = (0.01 * random.normal(1, 0.1, len(radii))).round(4)
    reservoir = theory.reservoir_for(coverage, rod)
    tube = theory.tube_of_radius(radii / PROTEIN_LENGTH, reservoir, rod, kappa)
    table = pd.DataFrame({"radius (nm)": radii, "coverage (%)": 100 * coverage})
    for name, error, exact in (
        ("sorting ratio", "sorting error", tube.coverage / coverage),
        ("force (pN)", "force error (pN)", tube.force * Laboratory().number("1 kT/r_rod", "pN")),
    ):
        table[name] = (exact * random.normal(1, NOISE, len(exact))).round(1)
        table[error] = (NOISE * exact).round(1)
    label = (
        "# SIMULATED and not measured. This is the theory with 15% of noise for a protein of 22 nm."
    )
    EXAMPLE.write_text(f"{label}\n{table.to_csv(index=False, float_format='%g')}")


if __name__ == "__main__":
    {"simulations": of_simulations, "theory": of_theory, "example": write_example}[sys.argv[1]]()
