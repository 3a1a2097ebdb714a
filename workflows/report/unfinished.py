"""What an unfinished run has given up to its last checkpoint. None of it enters a study's means."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from memrods.analysis.figures import style
from memrods.analysis.figures.study_panels import make_panels
from memrods.analysis.reading import open_universe
from memrods.analysis.rendering import render, save_image
from memrods.analysis.tables import read_table, write_table
from memrods.workflows.measure.frame_table import Measures
from memrods.workflows.measure.reduction import frames_so_far
from memrods.workflows.measure.views import centre, labelled_views
from memrods.workflows.report.columns import named
from memrods.workflows.settings.diffusion import nominal_tau
from memrods.workflows.study.plan import Plan

_WIDTH = 400


def preview(plan: Plan, name: str) -> str:
    """Write the run's last frame, its table and its curves. Return how far it has come."""
    run, measures = plan.simulations[name], Measures(plan.simulations[name], ())
    stem = plan.preview(name)
    with TemporaryDirectory() as scratch:
        universe = open_universe(frames_so_far(plan.folder(name), Path(scratch)))
        frames, units = measures.of_frames(universe)
        shown = {c: units[c] for c in measures.shown(universe) if frames[c].notna().any()}
        centre(universe, run).trajectory[-1]
        views = [render(universe, view) for view in labelled_views(plan, name, _WIDTH)]
    save_image(np.concatenate(views), f"{stem}.state.png")

    kinds = next((c.condition.kinds for c in plan.cases if name in (r.name for r in c.runs)), ())
    columns = named(shown, list(kinds))
    time = frames["time"] / nominal_tau(run.friction)
    write_table(
        pd.DataFrame({"time": time} | {column.name: column.values(frames) for column in columns}),
        f"{stem}.csv",
        {"time": "τ"} | {column.name: column.unit for column in columns},
        {"unfinished": True, "quantities": [column.name for column in columns]},
    )
    _draw(read_table(f"{stem}.csv"), f"{stem}.png")
    step = int(frames["step"].iloc[-1])
    return f"It is unfinished, and is shown up to step {step:,} of {run.steps:,}."


@style.styled()
def _draw(table: pd.DataFrame, path: str) -> None:
    figure, panels = make_panels(table, ())
    for quantity, panel in panels.items():
        panel.plot(table["time"], table[quantity], marker=".")
        panel.set_xlabel("time so far (estimated τ)", fontsize=9)
    figure.savefig(path, dpi=130)
