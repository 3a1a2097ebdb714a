"""The snapshots in the paper's figures."""

import math
from collections.abc import Sequence

from memrods.analysis.figures.pictures import Picture
from memrods.analysis.periodic import Universe
from memrods.analysis.reading import open_universe
from memrods.analysis.rendering import View, fit_camera, render
from memrods.analysis.units import LENGTH, to_paper
from memrods.workflows.paper.results import Results
from memrods.workflows.paper.run import Run
from memrods.workflows.views import open_centred, views_for

_PANEL_WIDTH = 640


def final_views(results: Results, run: Run, width: int = _PANEL_WIDTH) -> list[Picture]:
    universe = open_centred(run.simulation, results.folder(run))
    return [_picture(universe, view) for view in views_for(run.simulation, width)]


def close_up(results: Results, run: Run) -> Picture:
    width = 30 * max(1.0, results.plan.study.pair.distance)
    view = View(direction="birdseye", width=_PANEL_WIDTH, close_up=width)
    return _picture(open_universe(results.folder(run).final), view)


def sequence_frames(count: int) -> list[int]:
    """Return the first frame and five more, each at twice the time of the one before."""
    return sorted({0, *(math.ceil((count - 1) / 2**halvings) for halvings in range(5))})


def frame_views(results: Results, run: Run, frames: Sequence[int]) -> list[list[Picture]]:
    universe = open_centred(run.simulation, results.folder(run), all_frames=True)
    pictures = []
    for frame in frames:
        universe.trajectory[frame]
        pictures.append([_picture(universe, v) for v in views_for(run.simulation, _PANEL_WIDTH)])
    return pictures


def _picture(universe: Universe, view: View) -> Picture:
    camera = fit_camera(universe, view)
    width = to_paper(float(camera.high[0] - camera.low[0]), LENGTH)
    return Picture(render(universe, view, camera), width)
