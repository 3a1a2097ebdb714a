"""A movie of each condition that has rods."""

from memrods.workflows.movies import film
from memrods.workflows.study.products import movie_cases
from memrods.workflows.study.results import Results


def main(settings: str, name: str) -> None:
    results = Results.of(settings)
    run = movie_cases(results.plan)[name].runs[0]
    heading = f"N = {run.simulation.particles:,}"
    film(results, run, heading, results.plan.results / f"movies/{name}.mp4")
