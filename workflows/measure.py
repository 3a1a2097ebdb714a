"""Turns one finished run of any study into a table, a row per frame, and a snapshot.

python -m memrods.workflows.measure RUN_FOLDER TABLE SNAPSHOT
"""

import sys

import numpy as np
import pandas as pd

from memrods.analysis.estimators.assembly import AssemblyOrder
from memrods.analysis.estimators.bare_sheet import Diffusion, SheetElasticity
from memrods.analysis.estimators.bundles import BundleSize
from memrods.analysis.estimators.rod_kinds import RodCurvature, Segregation
from memrods.analysis.estimators.stripes import Stripes
from memrods.analysis.estimators.tube import TubeShape
from memrods.analysis.estimators.vesicle_shape import VesicleShape
from memrods.analysis.observables import Combined, Observable, Rupture, standard_observables
from memrods.analysis.periodic import Universe
from memrods.analysis.reading import open_universe
from memrods.analysis.rendering import render, save_image
from memrods.analysis.tables import write_table
from memrods.workflows.diffusion import diffusion_lag
from memrods.workflows.folder import Description, RunFolder
from memrods.workflows.geometry import Flat, HeldPair, Strip, Tube, Vesicle
from memrods.workflows.simulation import Simulation
from memrods.workflows.views import open_centred, views_for

_SNAPSHOT_WIDTH = 400


def observables_for(simulation: Simulation, universe: Universe) -> list[Observable]:
    """Return the standard observables, and those that suit this geometry and these rods."""
    chosen = standard_observables(universe)
    kinds = [kind for kind in simulation.rods if kind.count]
    if isinstance(simulation.geometry, Vesicle):
        chosen.append(VesicleShape(universe))
    if isinstance(simulation.geometry, Tube):
        chosen.append(TubeShape(universe))
    if isinstance(simulation.geometry, Flat) and not kinds:
        interval = simulation.frame_every * simulation.timestep
        lag = diffusion_lag(simulation.friction)
        chosen += [SheetElasticity(universe), Diffusion(universe, interval, lag)]
    if isinstance(simulation.start, HeldPair):
        return chosen
    if not isinstance(simulation.geometry, Strip):
        chosen.append(Rupture(universe))
    if not kinds:
        return chosen
    chosen.append(RodCurvature(universe))
    if len(kinds) > 1:
        chosen.append(Segregation(universe))
    if not any(kind.curvature for kind in kinds):
        chosen.append(BundleSize(universe))
    elif isinstance(simulation.geometry, Flat) and simulation.rods[0].count:
        chosen += [AssemblyOrder(universe), Stripes(universe)]
    return chosen


def main(run: str, table: str, snapshot: str) -> None:
    folder = RunFolder(run)
    simulation = Description.read(folder.description).simulation
    universe = open_universe(folder.trajectory)
    observables = Combined(universe, observables_for(simulation, universe))
    rows = pd.DataFrame([observables.row(ts) for ts in universe.trajectory])
    rows["time"] = rows["step"] * simulation.timestep
    write_table(rows, table, {"time": "τ0"} | observables.units)

    final = open_centred(simulation, folder)
    pictures = [render(final, view) for view in views_for(simulation, _SNAPSHOT_WIDTH)]
    save_image(np.concatenate(pictures), snapshot)


if __name__ == "__main__":
    main(*sys.argv[1:])
