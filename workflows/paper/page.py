"""index.html: the figures, movies and scorecard, and where they came from. It works offline."""

import math
import platform
from collections import Counter
from importlib.metadata import version
from typing import Any

import yaml
from jinja2 import Environment, StrictUndefined

from memrods.analysis.tables import read_table
from memrods.workflows.paper import products
from memrods.workflows.paper.claims.stored import Scorecard
from memrods.workflows.paper.results import Results
from memrods.workflows.paper.run import Run
from memrods.workflows.paper.tables.sampling import sampling
from memrods.workflows.records import write_durably

_PACKAGES = ("memrods", "MDAnalysis", "numpy", "scipy", "matplotlib", "snakemake")


def main(settings: str) -> None:
    results = Results.of(settings)
    plan = results.plan
    claims = Scorecard.read(plan.results / "scorecard.json").claims
    groups = {
        "Simulations": [claim for claim in claims if not claim.id.startswith("theory.")],
        "Theory": [claim for claim in claims if claim.id.startswith("theory.")],
    }
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters["with_error"] = with_error
    template = environment.from_string(products.PAGE_TEMPLATE.read_text(encoding="utf-8"))
    page = template.render(
        scale=plan.study.scale,
        groups=groups,
        tallies={name: Counter(claim.verdict for claim in group) for name, group in groups.items()},
        figures=_described(products.FIGURES, results),
        movies=_described(products.MOVIES, results),
        constants=read_table(plan.results / "figures/calibration.csv").to_dict("records"),
        states=read_table(plan.results / "tables/states.csv").to_dict("records"),
        runs=[_provenance(results, run) for run in plan.runs],
        versions={"Python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
        config=yaml.safe_dump(
            plan.study.model_dump(mode="json"),
            sort_keys=False,
            allow_unicode=True,
            default_flow_style=None,
        ),
    )
    write_durably(plan.results / "index.html", page)


def with_error(value: float | None, error: float | None = None) -> str:
    """Write a value to the second digit of its error."""
    if value is None or not math.isfinite(value):
        return "–"
    if not error or not math.isfinite(error):
        return f"{value:.5g}"
    digits = max(0, 1 - math.floor(math.log10(error)))
    return f"{value:.{digits}f} ± {error:.{digits}f}"


def _described(catalogue: dict[str, products.Product], results: Results) -> list[dict[str, str]]:
    runs = results.plan.runs
    return [
        {
            "name": name,
            "title": name.replace("fig0", "fig")
            .replace("fig", "Fig. ")
            .replace("movie", "Movie ")
            .capitalize(),
            "caption": product.caption,
            "sampling": sampling(results, chosen) if (chosen := product.runs(runs)) else "Theory",
        }
        for name, product in products.available(catalogue, runs).items()
    ]


def _provenance(results: Results, run: Run) -> dict[str, Any]:
    return {
        "name": run.name,
        "simulation": run.simulation,
        "record": results.record(run),
        "time": sum(results.durations(run)),
    }
