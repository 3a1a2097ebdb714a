"""Per-frame observables, as MDAnalysis analyses: `.run(start, stop, step)`, then `.results`."""

from memrods.analysis.observables.area import ProjectedArea
from memrods.analysis.observables.base import Combined, Observable, RunFacts
from memrods.analysis.observables.cluster_size import CUTOFF, ClusterSize
from memrods.analysis.observables.gyration import Gyration
from memrods.analysis.observables.rod_span import RodSpan
from memrods.analysis.observables.rupture import Rupture
from memrods.analysis.periodic import Universe

__all__ = [
    "ClusterSize",
    "Combined",
    "Gyration",
    "Observable",
    "ProjectedArea",
    "RodSpan",
    "RunFacts",
    "Rupture",
    "standard_observables",
]


def standard_observables(universe: Universe, cutoff: float = CUTOFF) -> list[Observable]:
    """Return the paper's observables: A_xy, z_rm, R_g, asphericity, and N_cl of each rod type."""
    return [
        ProjectedArea(universe),
        RodSpan(universe),
        Gyration(universe),
        ClusterSize(universe, cutoff),
    ]
