"""The figures and movies of a user's study."""

import json
from pathlib import Path
from typing import Final

from memrods.workflows.plan.plan import Case, Plan
from memrods.workflows.report.layout import Layout, Product

_CAPTIONS: Final = {
    "summary": "Means over the last quarter of each run, with their standard errors.",
    "kinetics": "Means over the replicas against time. A band is one standard error wide each way.",
    "rigidity": "The bending rigidity from the axial force of bare tubes, κ = fR/2π, and from the "
    "undulations of the bare sheet.",
    "tether": "Against the extension, and last at rest. Dashed: 2π√(2κγ), with the bare sheet's κ.",
    "free_energy": "The free energy between two rods, by MBAR. The theory has the paper's "
    "factor of 1/20 on the curvatures, and is averaged over both angles.",
}


def layout(plan: Plan) -> Layout:
    shown = {
        "summary": plan.cases,
        "kinetics": plan.cases,
        "rigidity": [case for case in plan.cases if case.is_bare_tube()],
        "tether": [case for case in plan.cases if case.condition.extension],
        "free_energy": [case for case in plan.cases if case.condition.umbrella],
    }
    return Layout(
        contents="memrods.workflows.report.standard.contents",
        template=Path(__file__).with_name("page.html.j2"),
        figures={
            name: Product(
                name.capitalize().replace("_", " "),
                _CAPTIONS[name],
                runs,
                f"study_{name}",
                plan.sheets,
            )
            for name, cases in shown.items()
            if (runs := [run for case in cases for run in case.runs])
        },
        # A movie shows a condition's first replica, and has that run's name.
        movies={
            case.runs[0].name: Product(case.label, "", case.runs[:1])
            for case in plan.cases
            if _moves(case)
        },
        findings_rule="states",
        findings=[
            f"tables/{n}.csv{end}" for n in ("states", "calibration") for end in ("", ".json")
        ],
        labels=json.dumps([[case.label, *case.condition.rods] for case in plan.cases]),
    )


def _moves(case: Case) -> bool:
    own = case.condition
    forces = own.extension, own.pressure, own.reduced_volume
    return (case.has_proteins() or any(forces)) and not own.umbrella
