"""The `measure` job: brings a run's record up to date, and writes its table and snapshot."""

import json

import numpy as np

from memrods.analysis.rendering import render, save_image
from memrods.analysis.tables import write_table
from memrods.workflows.measure.frame_table import Measures
from memrods.workflows.measure.observables import sources_digest
from memrods.workflows.measure.record import SERIES, Record
from memrods.workflows.measure.reduction import record_run
from memrods.workflows.measure.states import open_record
from memrods.workflows.measure.views import centre, views_for
from memrods.workflows.plan.ledger import Ledger
from memrods.workflows.plan.planner import make_plan

_SNAPSHOT_WIDTH = 400
_OF_THE_SERIES = {"force_x": "kT/σ", "tether_force": "kT/σ", "extension": "σ", "pressure": "kT/σ^3"}


def current_record(ledger: Ledger, name: str) -> Record:
    """Return the record of a finished run, with every observable if its trajectory is here."""
    measures = Measures(ledger.plan.simulations[name], ledger.plan.observables)
    record = ledger.result(name)
    if record and not (measures.missing_in(record) and ledger.has_trajectory(name)):
        return record
    return record_run(ledger, name)


def export(ledger: Ledger, name: str) -> None:
    plan, record = ledger.plan, current_record(ledger, name)
    simulation = plan.simulations[name]
    measures, last = Measures(simulation, plan.observables), open_record(record, last_only=True)
    table, units = measures.of_record(record)
    observables = measures.observables(last).values()
    shown = [
        column
        for observable in observables
        if simulation.geometry.kind in observable.shown_on
        for column in observable.units
    ]
    if not plan.runs_code and plan.settings.get("observables"):
        built_in = {column for one in observables for column in one.units}
        shown += [column for column in units if column not in {"step", "time", *built_in}]
    series = record.table(SERIES)
    forces = {name: unit for name, unit in _OF_THE_SERIES.items() if name in series}
    table = table.assign(
        **{name: table["step"].map(series.set_index("step")[name]) for name in forces}
    )
    if simulation.tension is not None and "tension" in series:
        # One row's tension is noisy, so each frame gets the mean since the frame before.
        frame = np.searchsorted(table["step"], series["step"])
        table["true_tension"] = series["tension"].groupby(frame).mean()
        forces["true_tension"] = "kT/σ^2"
    shown, units = [*forces, *shown], units | forces
    centre(last, simulation)
    pictures = [render(last, view) for view in views_for(simulation, _SNAPSHOT_WIDTH)]
    save_image(np.concatenate(pictures), plan.snapshot(name))
    made = {"record": record.path.name, "observables": sources_digest(plan.observables)}
    write_table(table, plan.table(name), units, made | {"shown": shown})


def main(settings: str, name: str) -> None:
    export(Ledger(make_plan(json.loads(settings))), name)
