"""Puts the coverage and the force of each condition of a finished study into coverages.csv.

python records/evidence/coverages.py STUDY.yaml
"""

import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from memrods.analysis.estimators.uncertainty import Estimate, exact
from memrods.analysis.units import CURVATURE, LENGTH, to_paper
from memrods.workflows.features.membrane import rigidity
from memrods.workflows.features.sorting.rows import has_settled, mean_at_rest
from memrods.workflows.loading import load, make_plan
from memrods.workflows.report.results import Results
from memrods.workflows.report.tables import cells

TABLE = Path(__file__).with_name("coverages.csv")
"""In the paper's units. A sheet has the curvature 0."""
PROTEIN = ["study", "segments", "rod_curvature", "stiffness", "kappa"]
UNSEEN = ["unseen", "unseen-kappa"]
"""No constant is fitted to these studies."""


def rows_of(results: Results) -> Iterator[dict[str, Any]]:
    for case in results.plan.cases:
        (rod,) = case.condition.rods.values()
        radius, force = exact(math.inf), Estimate(math.nan, math.nan, 0)
        if case.condition.geometry == "tube":
            radius, force = (mean_at_rest(results, case, key) for key in ("radius", "force_x"))
        yield {
            "segments": rod.segments,
            "rod_curvature": rod.curvature,
            "stiffness": rod.stiffness,
            "kappa": rigidity(case.condition.membrane.resolved()),
            "reservoir": rod.solution,
            "curvature": to_paper(1 / radius.value, CURVATURE),
            "settled": has_settled(results, case),
            **cells("coverage", mean_at_rest(results, case, "coverage_2")),
            **cells("force", force, -LENGTH),
        }


if __name__ == "__main__":
    study = Path(sys.argv[1])
    new = pd.DataFrame(rows_of(Results(make_plan(load([study])[0])))).assign(study=study.stem)
    others = pd.read_csv(TABLE).query("study != @study.stem")
    pd.concat([others, new]).to_csv(TABLE, index=False, float_format="%.4g")
