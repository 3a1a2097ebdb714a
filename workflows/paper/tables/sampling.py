"""The line with which each figure sets its size and replica count beside the paper's."""

from collections.abc import Sequence

from memrods.workflows.paper.results import Results
from memrods.workflows.paper.run import Run

PAPER_PARTICLES = {"pair": 6400, "flat": 25_600, "vesicle": 9600}


def sampling(results: Results, runs: Sequence[Run]) -> str:
    return results.sampling(runs, papers_sampling(runs[0].condition.experiment))


def papers_sampling(experiment: str) -> str:
    particles = PAPER_PARTICLES.get(experiment)
    return f" (paper: N = {particles:,}; 4 replicas)" if particles else ""
