"""Makes each figure's table, renders its snapshots, and has it drawn."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import Any, NamedTuple

import pandas as pd

from memrods.analysis.figures.style import save_figure
from memrods.analysis.tables import read_table, write_table
from memrods.workflows.paper.products import FIGURES
from memrods.workflows.paper.results import Results
from memrods.workflows.paper.run import Run, select
from memrods.workflows.paper.tables import calibration, kinetics, pair, states
from memrods.workflows.paper.tables.sampling import sampling

_VESICLE_PANELS = ("annealed", None), ("up", 0.75), ("down", 0.5)


class Content(NamedTuple):
    table: pd.DataFrame
    units: Mapping[str, str]
    pictures: tuple[Any, ...] = ()
    """What the drawing function takes after the table."""


def main(settings: str, name: str) -> None:
    results = Results.of(settings)
    product, stem = FIGURES[name], results.plan.results / "figures" / name
    drawing = import_module(f"memrods.analysis.figures.{product.drawing}")
    if runs := product.runs(results.plan.runs):
        content = _CONTENTS[name](results, runs)
        metadata = {"sampling": sampling(results, runs), "runs": [run.name for run in runs]}
    else:
        content, metadata = Content(drawing.make_table(), drawing.UNITS), drawing.METADATA
    table = stem.with_suffix(".csv")
    write_table(content.table, table, content.units, metadata)
    save_figure(drawing.draw(read_table(table), *content.pictures), stem)


def _renderer() -> Any:
    # MDAnalysis takes a second to import, and half of the figures do without it.
    return import_module("memrods.workflows.paper.pictures")


def _pair(results: Results, runs: Sequence[Run]) -> Content:
    inset = _renderer().close_up(results, select(runs, "pair", variant="pn")[0])
    return Content(pair.make_table(results, runs), pair.UNITS, (inset,))


def _final_states(results: Results, runs: Sequence[Run]) -> Content:
    runs = sorted(runs, key=lambda run: run.condition)
    views = [_renderer().final_views(results, run) for run in runs]
    return Content(states.of_runs(results, runs), states.UNITS, (views,))


def _sequence(results: Results, runs: Sequence[Run]) -> Content:
    (run,) = runs
    frames = _renderer().sequence_frames(len(results.frames(run)))
    columns = ["step", "time", "n_cl_2", "banded", "stripe_order", "stripe_share"]
    table = results.frames(run).iloc[frames][columns]
    table = table.assign(time=table["time"] / results.tau(run))
    return Content(table, {"time": "τ"}, (_renderer().frame_views(results, run, frames),))


def _vesicles(results: Results, runs: Sequence[Run]) -> Content:
    study = results.plan.study.vesicle
    table = states.of_conditions(results, runs)
    # Each branch begins at the annealed state that its runs start from.
    starts = {study.up.annealed_at: "up", study.down.annealed_at: "down"}
    table["branch"] = table["variant"].where(
        table["variant"] != "annealed", table["ratio"].map(starts)
    )
    shown = [
        run
        for variant, ratio in _VESICLE_PANELS
        for run in select(runs, "vesicle", variant=variant)
        if run.replica == 1 and ratio in (None, run.condition.ratio)
    ]
    views = [_renderer().final_views(results, run) for run in shown]
    return Content(table, states.UNITS, (states.of_runs(results, shown), views))


def _kinetics(*quantities: str) -> Callable[[Results, Sequence[Run]], Content]:
    return lambda results, runs: Content(
        kinetics.make_table(results, runs, quantities), kinetics.UNITS
    )


_CONTENTS: dict[str, Callable[[Results, Sequence[Run]], Content]] = {
    "fig03": _pair,
    "fig04": _final_states,
    "fig05": _sequence,
    "fig06": _kinetics("area_xy", "z_rm"),
    "fig07": _kinetics("n_cl"),
    "fig08": _final_states,
    "fig09": lambda results, runs: Content(states.of_conditions(results, runs), states.UNITS),
    "fig10": _vesicles,
    "calibration": lambda results, _: Content(calibration.make_table(results), calibration.UNITS),
}
