"""Checks the angles of two held rods against plate elasticity, with no fitted parameter.

    python examples/two_rods.py results/desk/runs/pair/pp-*
    python examples/two_rods.py records/paper/pair_pn-*

The rods' bending moment is read from the height of the sheet. It predicts their angles, which are
measured independently. The run folders, or records, are replicas of one condition with curved rods.
"""

import sys
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from memrods import theory
from memrods.analysis.estimators.rod_moment import RodMoment
from memrods.analysis.estimators.uncertainty import Estimate, from_blocks, propagate
from memrods.analysis.periodic import Universe
from memrods.analysis.reading import open_universe
from memrods.workflows.folder import Description, RunFolder
from memrods.workflows.paper.tables.pair import settled_angles
from memrods.workflows.report.results import settled
from memrods.workflows.simulation import Simulation
from memrods.workflows.store.record import SERIES, SUFFIX, Record
from memrods.workflows.store.states import open_record

KAPPA = 15.0
GRID = np.meshgrid(*2 * [(np.arange(180) + 0.5) * np.pi / 180])


def predicted(moment: float, sign: float, distance: float, span: float) -> dict[str, float]:
    energy = theory.long_rod_energy(distance, *GRID, moment, sign * moment, KAPPA, span, width=1.0)
    weights = np.exp(-energy)
    # The prefactor that a fit of eq. (1) would find is the one with the same ⟨f⟩.
    f = theory.angular_factor(*GRID)
    mean_f = np.average(f, weights=weights)
    return {
        "S1": np.average(theory.s1(GRID[0]), weights=weights),
        "S2": np.average(theory.s2(*GRID), weights=weights),
        "prefactor": brentq(lambda a: np.average(f, weights=np.exp(-a * f)) - mean_f, -100, 100),
    }


def simulation_of(path: Path) -> Simulation:
    if path.suffix == SUFFIX:
        return Record(path).header.simulation
    return Description.read(RunFolder(path).description).simulation


def series_and_frames(path: Path) -> tuple[pd.DataFrame, Universe]:
    if path.suffix == SUFFIX:
        record = Record(path)
        return record.table(SERIES), open_record(record)
    folder = RunFolder(path)
    return pd.read_csv(folder.series), open_universe(folder.trajectory)


def measured(series: Iterable[pd.DataFrame]) -> dict[str, Estimate]:
    pairs = [settled_angles(table) for table in series]
    fit = theory.fit_prefactor(*map(list, zip(*pairs, strict=True)))
    return {
        "S1": from_blocks([(theory.s1(a) + theory.s1(b)) / 2 for a, b in pairs]),
        "S2": from_blocks([theory.s2(a, b) for a, b in pairs]),
        "prefactor": Estimate(fit.prefactor, fit.error, np.inf),
    }


def main(paths: list[Path]) -> None:
    simulation = simulation_of(paths[0])
    signs = {kind: np.sign(rod.curvature) for kind, rod in enumerate(simulation.rods, start=2)}
    if simulation.start.kind != "pair" or not all(signs.values()):
        sys.exit(f"{paths[0]} is not a run of two held, curved rods")
    series, universes = zip(*map(series_and_frames, paths), strict=True)
    tables = [settled(RodMoment(universe, signs).run().table()) for universe in universes]
    moment = from_blocks([KAPPA * table["moment"] for table in tables])
    span = np.mean([table["span"].mean() for table in tables])
    rods = np.prod(list(signs.values())), simulation.start.distance, span
    print(f"moment {moment.value:.1f} ± {moment.error:.1f} kT, over a span of {span:.1f} σ")
    print(f"{'':10}{'measured':>16}{'predicted':>16}")
    for name, found in measured(series).items():
        expected = propagate(lambda m, name=name: predicted(m, *rods)[name], moment)
        print(f"{name:10}" + "".join(f"{e.value:8.3f} ± {e.error:.3f}" for e in (found, expected)))


if __name__ == "__main__":
    if not sys.argv[1:]:
        sys.exit(__doc__)
    main([Path(path) for path in sys.argv[1:]])
