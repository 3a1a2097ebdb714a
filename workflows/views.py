"""How a run of each geometry is best looked at."""

import numpy as np

from memrods.analysis.clusters import cluster_labels
from memrods.analysis.periodic import Timestep, Universe, box_of
from memrods.analysis.reading import open_universe
from memrods.analysis.rendering import View
from memrods.analysis.rods import Rods
from memrods.analysis.units import R_ROD
from memrods.workflows.folder import RunFolder
from memrods.workflows.geometry import Flat, Vesicle
from memrods.workflows.simulation import Simulation


def views_for(simulation: Simulation, width: int) -> list[View]:
    """Return two views that together show the shape: a whole one and a cut or oblique one."""
    if isinstance(simulation.geometry, Vesicle):
        return [
            View(
                direction=side, slab=slab, width=width, transparent=True, two_tone=True, align=True
            )
            for side, slab in (("birdseye", None), ("front", 6.0))
        ]
    return [View(direction=side, width=width) for side in ("top", "birdseye")]


def open_centred(simulation: Simulation, folder: RunFolder, all_frames: bool = False) -> Universe:
    """Open a run's last state or its trajectory. A sheet is centred on its largest final band."""
    last = open_universe(folder.final)
    universe = open_universe(folder.trajectory) if all_frames else last
    rods, box = Rods(last), box_of(last.trajectory.ts)
    if not isinstance(simulation.geometry, Flat) or not len(rods):
        return universe
    centres = rods.centres(last.trajectory.ts)[rods.types == rods.types.min()]
    labels = cluster_labels(centres, box, R_ROD / 2)
    band = centres[labels == np.bincount(labels).argmax()]
    middle = np.angle(np.exp(2j * np.pi * band / box.lengths).mean(axis=0)) / (2 * np.pi)

    def shift(ts: Timestep) -> Timestep:
        ts.positions[:, :2] += ((0.5 - middle) * box_of(ts).lengths)[:2]
        return ts

    universe.trajectory.add_transformations(shift)
    return universe
