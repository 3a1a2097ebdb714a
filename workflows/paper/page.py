"""The paper's index.html: figures, movies and the scorecard."""

from collections import Counter

from memrods.analysis.tables import read_table
from memrods.workflows.page import with_error, write_page
from memrods.workflows.paper import products
from memrods.workflows.paper.claims.stored import Scorecard
from memrods.workflows.paper.results import Results
from memrods.workflows.paper.tables.sampling import sampling

__all__ = ["main", "with_error"]


def main(settings: str) -> None:
    results = Results.of(settings)
    plan = results.plan
    claims = Scorecard.read(plan.results / "scorecard.json").claims
    groups = {
        "Simulations": [claim for claim in claims if not claim.id.startswith("theory.")],
        "Theory": [claim for claim in claims if claim.id.startswith("theory.")],
    }
    write_page(
        products.PAGE_TEMPLATE,
        results,
        plan.runs,
        plan.study.model_dump(mode="json"),
        scale=plan.study.scale,
        groups=groups,
        tallies={name: Counter(claim.verdict for claim in group) for name, group in groups.items()},
        figures=_described(products.FIGURES, results),
        movies=_described(products.MOVIES, results),
        constants=read_table(plan.results / "figures/calibration.csv").to_dict("records"),
        states=read_table(plan.results / "tables/states.csv").to_dict("records"),
    )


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
