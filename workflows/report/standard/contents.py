"""Fills the figures and the page of a user's study."""

from collections.abc import Sequence
from typing import Any

from memrods.analysis.tables import read_table, write_table
from memrods.workflows.plan.runs import Run
from memrods.workflows.report.layout import Content
from memrods.workflows.report.results import Results, warn_of_ruptures
from memrods.workflows.report.standard import tables

_TABLES = {"summary": tables.summary, "kinetics": tables.kinetics, "rigidity": tables.rigidity}


def figure(results: Results, name: str, runs: Sequence[Run]) -> Content:
    content = _TABLES[name](results, [case for case in results.plan.cases if case.runs[0] in runs])
    columns = list(content.table)
    quantities = [column for column in columns if f"{column}_error" in columns]
    swept = [column for column in columns if column.startswith(tables.SET)]
    return content._replace(metadata={"quantities": quantities, "swept": swept})


def write_findings(results: Results) -> None:
    final = tables.states(results)
    for name, content in ("states", final), ("calibration", tables.calibration(results)):
        write_table(content.table, results.plan.results / f"tables/{name}.csv", content.units)
    warn_of_ruptures(final.table)


def page(results: Results) -> dict[str, Any]:
    from matplotlib.colors import to_hex

    from memrods.analysis.rendering.palette import type_colours

    plan = results.plan
    has_tubes = any(c.condition.geometry == "tube" and not c.has_rods() for c in plan.cases)

    def rows(name: str) -> list[Any]:
        return read_table(plan.results / f"{name}.csv").to_dict("records")

    return {
        "colours": {
            name: to_hex(tuple(type_colours(atom_type)[0]))
            for atom_type, name in enumerate(plan.cases[0].condition.rods, start=2)
        },
        "units": tables.shown_units(results),
        "summary": rows("figures/summary"),
        "rigidities": rows("figures/rigidity") if has_tubes else [],
        "constants": rows("tables/calibration"),
    }
