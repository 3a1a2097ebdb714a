"""Judges the readings of the bonded pairs as README.md lays down, from their finished runs.

python records/evidence/readings/choose.py TABLE RUN_FOLDER...
"""

import math
import sys
from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from memrods import theory
from memrods.analysis.clusters import cluster_labels
from memrods.analysis.estimators.bundles import BundleSize
from memrods.analysis.estimators.rod_moment import RodMoment
from memrods.analysis.estimators.uncertainty import Estimate, from_blocks, propagate
from memrods.analysis.observables import Combined, Observable
from memrods.analysis.periodic import Timestep, Universe, box_of
from memrods.analysis.reading import open_universe
from memrods.analysis.rods import Rods
from memrods.analysis.tables import write_table
from memrods.analysis.units import R_ROD
from memrods.analysis.vectors import orientations_of, unit
from memrods.workflows.folder import Description, RunFolder
from memrods.workflows.paper.tables.pair import settled_angles
from memrods.workflows.report.results import across_replicas, settled

KAPPA = 15.0
CONTACT = 1.6
PASSES = {
    "length": (9, 11),
    "sideways": (0, 1),
    "touching": (0.5, 1),
    "circumference": (15, 25),
    "prefactor": (2, 4.5),
}
PAPER = {"length": 10, "circumference": 20, "prefactor": 3}
UNITS = dict.fromkeys(("length", "circumference"), "σ") | dict.fromkeys(
    ("prefactor", "equal", "opposite", "moment"), "kT"
)


class RodShape(Observable):
    """Means over rods of ten particles. Curvatures are net ones, so a zigzag does not count."""

    def __init__(self, universe: Universe) -> None:
        super().__init__(universe)
        self.units = dict.fromkeys(("length", "normal", "sideways2", "clustered", "touching"), "")
        self._rods, self._bundles = Rods(universe), BundleSize(universe)

    def measure(self, ts: Timestep) -> dict[str, float]:
        ((_, atoms, chains),) = self._rods.whole_chains(ts)
        bonds, normals = np.diff(chains, axis=1), unit(orientations_of(ts)[atoms[:, 1:-1]])
        lengths, tangents = np.linalg.norm(bonds, axis=2), unit(bonds)
        turns = np.diff(tangents, axis=1) / lengths.mean(axis=1)[:, None, None]
        sides = unit(np.cross(tangents[:, 1:] + tangents[:, :-1], normals))
        normal = np.abs(np.vecdot(turns, normals).mean(axis=1))
        labels = cluster_labels(self._rods.centres(ts), box_of(ts), R_ROD / 2)
        clustered = np.bincount(labels)[labels] >= 3
        return {
            "length": lengths.sum(axis=1).mean(),
            "normal": normal.mean(),
            "sideways2": (np.vecdot(turns, sides).mean(axis=1) ** 2).mean(),
            "clustered": normal[clustered].mean() if clustered.any() else math.nan,
            "touching": (self._bundles.sizes(ts, CONTACT) > 1).mean(),
        }


def of_pairs(equal: list[RunFolder], opposite: list[RunFolder]) -> dict[str, Estimate]:
    found, tables = {}, []
    for name, folders, sign in ("equal", equal, 1), ("opposite", opposite, -1):
        angles = [settled_angles(pd.read_csv(folder.series)) for folder in folders]
        fit = theory.fit_prefactor(*map(list, zip(*angles, strict=True)))
        found[name] = Estimate(fit.prefactor, fit.error, math.inf)
        for folder in folders:
            universe = open_universe(folder.trajectory)
            parts = [RodShape(universe), RodMoment(universe, {2: 1, 3: sign})]
            tables.append(settled(Combined(universe, parts).run().table()))
    mean = {name: from_blocks([table[name] for table in tables]) for name in tables[0]}
    return found | {
        "prefactor": propagate(lambda a, b: (a - b) / 2, found["equal"], found["opposite"]),
        "moment": propagate(lambda m: KAPPA * m, mean["moment"]),
        "length": mean["length"],
        "sideways": propagate(lambda s, n: math.sqrt(s) / n, mean["sideways2"], mean["normal"]),
    }


def of_sheets(folders: list[RunFolder]) -> dict[str, Estimate]:
    tables = [RodShape(open_universe(folder.trajectory)).run().table() for folder in folders]
    late = [table.tail(len(table) // 4) for table in tables]
    curvature = across_replicas([table["clustered"] for table in late])
    return {
        "touching": across_replicas([table["touching"] for table in late]),
        "circumference": propagate(lambda c: 2 * math.pi / c, curvature),
    }


def judged(runs: dict[str, list[RunFolder]]) -> dict[str, Any]:
    found = of_pairs(runs["equal"], runs["opposite"]) | of_sheets(runs["sheet"])
    row: dict[str, Any] = {
        "passed": sum(low <= found[name].value <= high for name, (low, high) in PASSES.items()),
        "distance": sum(abs(math.log(abs(found[name].value) / PAPER[name])) for name in PAPER),
    }
    for name, estimate in found.items():
        row |= {name: estimate.value, f"{name}_error": estimate.error}
    return row


def main(output: str, paths: list[str]) -> None:
    variants: dict[tuple[bool, float], dict[str, list[RunFolder]]] = {}
    for folder in map(RunFolder, paths):
        if not folder.finished.exists():
            sys.exit(f"{folder.path} is not a finished run")
        first, *others = Description.read(folder.description).simulation.rods
        kind = ("opposite", "equal")[others[0].curvature > 0] if others else "sheet"
        runs = variants.setdefault((first.weighted, first.c_bd_factor), defaultdict(list))
        runs[kind].append(folder)
    rows = []
    for (weighted, factor), runs in variants.items():
        if lacking := {"equal", "opposite", "sheet"} - runs.keys():
            sys.exit(f"weighted={weighted}, c_bd_factor={factor} has no {min(lacking)} run")
        rows.append({"weighted": weighted, "c_bd_factor": factor} | judged(runs))
    table = pd.DataFrame(rows).sort_values(["passed", "distance"], ascending=[False, True])
    write_table(table, output, UNITS | {f"{name}_error": unit for name, unit in UNITS.items()})
    print("The first column is the choice.")
    print(table.T.to_string(header=False, float_format="{:.3g}".format))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
