"""What a user's study makes, and the runs that each product needs. Snakemake reads this."""

import json
from pathlib import Path
from typing import Final

import memrods.analysis
from memrods.workflows.outputs import Needs, Outputs
from memrods.workflows.study.plan import Case, StudyPlan

PAGE_TEMPLATE: Final = Path(__file__).with_name("page.html.j2")
TABLE_FILES: Final = tuple(
    f"tables/{name}.{suffix}"
    for name in ("states", "calibration")
    for suffix in ("csv", "csv.json")
)
CAPTIONS: Final = {
    "summary": "Means over the last quarter of each run, with their standard errors.",
    "kinetics": "Means over the replicas against time. A band is one standard error wide each way.",
    "rigidity": "The bending rigidity from the axial force of bare tubes, κ = fR/2π, and from the "
    "undulations of the bare sheet.",
}


def figure_cases(plan: StudyPlan) -> dict[str, list[Case]]:
    shown = {
        "summary": list(plan.cases),
        "kinetics": list(plan.cases),
        "rigidity": [case for case in plan.cases if case.is_bare_tube()],
    }
    return {name: cases for name, cases in shown.items() if cases}


def movie_cases(plan: StudyPlan) -> dict[str, Case]:
    """A movie shows a condition's first replica, and has that run's name."""
    return {case.runs[0].name: case for case in plan.cases if case.has_rods()}


def outputs(plan: StudyPlan) -> Outputs:
    sheets = [run.name for run in plan.sheets]
    drawings = Path(memrods.analysis.__file__).with_name("figures")
    shared = [drawings / f"{name}.py" for name in ("study_panels", "labels", "style")]
    shared.append(drawings.with_name("colours.py"))
    return Outputs(
        package="memrods.workflows.study",
        tables="tables",
        rules="study.smk",
        settings=plan.as_json(plan.settings),
        figures={
            name: Needs(
                measured=[run.name for case in cases for run in case.runs] + sheets,
                files=[drawings / f"study_{name}.py", *shared],
            )
            for name, cases in figure_cases(plan).items()
        },
        movies={
            name: Needs([name, *(run.name for run in plan.clocks[case.condition.friction])])
            for name, case in movie_cases(plan).items()
        },
        page=Needs(
            measured=list(plan.simulations),
            files=[PAGE_TEMPLATE, *(plan.results / name for name in TABLE_FILES)],
        ),
        labels=json.dumps([[case.label, *case.condition.rods] for case in plan.cases]),
    )
