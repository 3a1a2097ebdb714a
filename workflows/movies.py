"""The movie of one run, with its time in τ."""

from pathlib import Path

import numpy as np

from memrods.analysis.rendering import write_movie
from memrods.workflows.experiment import Replica
from memrods.workflows.results import FinishedRuns
from memrods.workflows.views import open_centred, views_for

_WIDTH = 512
_MOST_FRAMES = 500
_SECONDS = 8


def film(results: FinishedRuns, run: Replica, heading: str, path: Path) -> None:
    universe = open_centred(run.simulation, results.folder(run), all_frames=True)
    step = run.simulation.timestep / results.tau(run)
    frames = range(0, len(universe.trajectory), len(universe.trajectory) // _MOST_FRAMES + 1)
    write_movie(
        universe,
        path,
        views_for(run.simulation, _WIDTH)[0],
        frames,
        fps=int(np.clip(len(frames) / _SECONDS, 5, 25)),
        label=lambda ts: f"{heading}, t = {ts.data['step'] * step:.2f} τ",
    )
