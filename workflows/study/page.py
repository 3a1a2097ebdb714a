"""The index.html of a user's study."""

from matplotlib.colors import to_hex

from memrods.analysis.rendering.palette import type_colours
from memrods.analysis.tables import read_table
from memrods.workflows.page import write_page
from memrods.workflows.study import products
from memrods.workflows.study.results import Results


def main(settings: str) -> None:
    results = Results.of(settings)
    plan = results.plan
    tables = {
        name: read_table(plan.results / f"figures/{name}.csv")
        for name in products.figure_cases(plan)
    }
    write_page(
        products.PAGE_TEMPLATE,
        results,
        [*plan.runs, *plan.sheets],
        plan.settings,
        name=plan.name,
        colours={
            name: to_hex(tuple(type_colours(atom_type)[0]))
            for atom_type, name in enumerate(plan.cases[0].condition.rods, start=2)
        },
        figures=[
            {
                "name": name,
                "title": name.capitalize(),
                "caption": products.CAPTIONS[name],
                "sampling": table.attrs["metadata"]["sampling"],
            }
            for name, table in tables.items()
        ],
        movies=[
            {
                "name": name,
                "title": case.label,
                "caption": "",
                "sampling": results.sampling(case.runs[:1]),
            }
            for name, case in products.movie_cases(plan).items()
        ],
        units=results.units,
        summary=tables["summary"].to_dict("records"),
        rigidities=tables["rigidity"].to_dict("records") if "rigidity" in tables else [],
        constants=read_table(plan.results / "tables/calibration.csv").to_dict("records"),
        states=read_table(plan.results / "tables/states.csv").to_dict("records"),
    )
