"""The jobs behind the rules of paper.smk.

python -m memrods.workflows.paper fig04|movie1|scorecard|page SETTINGS_AS_JSON
"""

import json
import sys

from memrods.workflows.paper.plan import make_plan
from memrods.workflows.paper.products import FIGURES, MOVIES
from memrods.workflows.paper.results import Results


def main(product: str, settings: str) -> None:
    # Each job imports only what it uses, since imports are much of a short job's time.
    results = Results(make_plan(json.loads(settings)))
    if product in FIGURES:
        from memrods.workflows.paper.figures import make_figure

        make_figure(product, results)
    elif product in MOVIES:
        from memrods.workflows.paper.pictures import film

        (run,) = MOVIES[product].runs(results.plan.runs)
        film(results, run, results.plan.results / f"movies/{product}.mp4")
    elif product == "scorecard":
        from memrods.workflows.paper.claims.scorecard import write_scorecard

        write_scorecard(results)
    elif product == "page":
        from memrods.workflows.paper.page import write_page

        write_page(results)
    else:
        raise SystemExit(f"there is no product {product!r}")


if __name__ == "__main__":
    main(*sys.argv[1:])
