"""Makes each figure's table, and has it drawn."""

from importlib import import_module

from memrods.analysis.figures.style import save_figure
from memrods.analysis.tables import read_table, write_table
from memrods.workflows.study import tables
from memrods.workflows.study.products import figure_cases
from memrods.workflows.study.results import Results

_TABLES = {"summary": tables.summary, "kinetics": tables.kinetics, "rigidity": tables.rigidity}


def main(settings: str, name: str) -> None:
    results = Results.of(settings)
    cases, path = figure_cases(results.plan)[name], results.plan.results / f"figures/{name}.csv"
    runs = [run for case in cases for run in case.runs]
    table = _TABLES[name](results, cases)
    metadata = {
        "sampling": results.sampling(runs),
        "runs": [run.name for run in runs],
        "quantities": [column for column in table.rows if f"{column}_error" in table.rows],
        "swept": [column for column in table.rows if str(column).startswith(tables.SET)],
    }
    write_table(table.rows, path, table.units, metadata)
    drawing = import_module(f"memrods.analysis.figures.study_{name}")
    save_figure(drawing.draw(read_table(path)), path.with_suffix(""))
