"""The line with which each figure owns up to its size, duration and replica count."""

from collections.abc import Iterable, Sequence

from memrods.workflows.paper.results import Results
from memrods.workflows.paper.run import Run

PAPER_PARTICLES = {"pair": 6400, "flat": 25_600, "vesicle": 9600}


def sampling(results: Results, runs: Sequence[Run]) -> str:
    ramps, holds = zip(*(results.durations(run) for run in runs), strict=True)
    replicas = len({run.replica for run in runs})
    duration = _span(holds, ".3g")
    if any(ramps):
        duration = f"{_span(filter(None, ramps), '.3g')} τ of annealing, then {duration}"
    text = (
        f"N = {_span((run.simulation.particles for run in runs), ',')}; {duration} τ; "
        f"{replicas} replica{'s' * (replicas > 1)}"
    )
    if particles := PAPER_PARTICLES.get(runs[0].condition.experiment):
        text += f" (paper: N = {particles:,}; 4 replicas)"
    if any(results.record(run).edited for run in runs):
        text += "; edited deck"
    return text


def _span(values: Iterable[float], form: str) -> str:
    ordered = sorted(values)
    # Going through float spells 2e+03 out.
    ends = (
        f"{v:,}" if form == "," else f"{float(format(v, form)):,g}"
        for v in (ordered[0], ordered[-1])
    )
    return " to ".join(dict.fromkeys(ends))
