"""Movies 1 to 3."""

import numpy as np

from memrods.analysis.rendering import write_movie
from memrods.workflows.paper.products import MOVIES
from memrods.workflows.paper.results import Results
from memrods.workflows.views import open_centred, views_for

_WIDTH = 512
_MOST_FRAMES = 500
_SECONDS = 8


def main(settings: str, name: str) -> None:
    results = Results.of(settings)
    (run,) = MOVIES[name].runs(results.plan.runs)
    universe = open_centred(run.simulation, results.folder(run), all_frames=True)
    step = run.simulation.timestep / results.tau(run)
    frames = range(0, len(universe.trajectory), len(universe.trajectory) // _MOST_FRAMES + 1)
    heading = f"N = {run.simulation.particles:,}, curvature ratio {run.condition.ratio:g}"
    write_movie(
        universe,
        results.plan.results / f"movies/{name}.mp4",
        views_for(run.simulation, _WIDTH)[0],
        frames,
        fps=int(np.clip(len(frames) / _SECONDS, 5, 25)),
        label=lambda ts: f"{heading}, t = {ts.data['step'] * step:.2f} τ",
    )
