"""The figures and movies of a user's study."""

import json
from pathlib import Path
from typing import Final

from memrods.workflows.plan.plan import Plan
from memrods.workflows.report.layout import Layout, Product

_CAPTIONS: Final = {
    "summary": "Means over the last quarter of each run, with their standard errors.",
    "kinetics": "Means over the replicas against time. A band is one standard error wide each way.",
    "rigidity": "The bending rigidity from the axial force of bare tubes, κ = fR/2π, and from the "
    "undulations of the bare sheet.",
}


def layout(plan: Plan) -> Layout:
    tubes = [c for c in plan.cases if c.condition.geometry == "tube" and not c.has_rods()]
    shown = {"summary": plan.cases, "kinetics": plan.cases, "rigidity": tubes}
    return Layout(
        contents="memrods.workflows.report.standard.contents",
        template=Path(__file__).with_name("page.html.j2"),
        figures={
            name: Product(name.capitalize(), _CAPTIONS[name], runs, f"study_{name}", plan.sheets)
            for name, cases in shown.items()
            if (runs := [run for case in cases for run in case.runs])
        },
        # A movie shows a condition's first replica, and has that run's name.
        movies={
            case.runs[0].name: Product(case.label, "", case.runs[:1])
            for case in plan.cases
            if case.has_rods()
        },
        findings_rule="states",
        findings=[
            f"tables/{n}.csv{end}" for n in ("states", "calibration") for end in ("", ".json")
        ],
        labels=json.dumps([[case.label, *case.condition.rods] for case in plan.cases]),
    )
