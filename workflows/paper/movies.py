"""Movies 1 to 3."""

from memrods.workflows.movies import film
from memrods.workflows.paper.products import MOVIES
from memrods.workflows.paper.results import Results


def main(settings: str, name: str) -> None:
    results = Results.of(settings)
    (run,) = MOVIES[name].runs(results.plan.runs)
    heading = f"N = {run.simulation.particles:,}, curvature ratio {run.condition.ratio:g}"
    film(results, run, heading, results.plan.results / f"movies/{name}.mp4")
