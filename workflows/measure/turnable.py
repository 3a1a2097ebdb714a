"""The 3D view of a run, as a small page that needs no network."""

import os
from functools import partial
from typing import Any

import plotly.io
from plotly.offline import get_plotlyjs, get_plotlyjs_version

from memrods.analysis.reading import open_universe
from memrods.analysis.rendering.interactive import frames_to_show, scene
from memrods.analysis.rendering.movie import clock_label
from memrods.workflows.measure.views import centre, labelled_views
from memrods.workflows.settings.diffusion import nominal_tau
from memrods.workflows.store.files import write_durably
from memrods.workflows.store.ledger import Ledger
from memrods.workflows.store.record import Record
from memrods.workflows.store.states import open_record


def scene_of(ledger: Ledger, record: Record) -> dict[str, Any]:
    """Show the trajectory if it is here, and else the frames in the record.

    The times are in the estimated τ, since the measured one may not be known yet.
    """
    plan, name = ledger.plan, record.header.name
    run, is_here = plan.simulations[name], ledger.has_trajectory(name)
    universe = centre(open_universe(plan.folder(name)) if is_here else open_record(record), run)
    clock = partial(clock_label, timestep=run.timestep, tau=nominal_tau(run.friction))
    return scene(universe, labelled_views(plan, name, 400)[0], frames_to_show(universe), clock)


def write_view(ledger: Ledger, record: Record) -> None:
    path = ledger.plan.view(record.header.name)
    library = ledger.plan.results / f"views/plotly-{get_plotlyjs_version()}.js"
    path.parent.mkdir(parents=True, exist_ok=True)
    if not library.exists():
        write_durably(library, get_plotlyjs())
    page = plotly.io.to_html(
        scene_of(ledger, record),
        config={"displaylogo": False, "modeBarButtonsToRemove": ["sendChartToCloud"]},
        auto_play=False,
        include_plotlyjs=os.path.relpath(library, path.parent),
        default_height="96vh",
        validate=False,
        div_id="view",
    )
    write_durably(path, page)
