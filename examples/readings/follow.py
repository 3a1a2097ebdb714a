"""Adds a sheet of the test on stripes to its record, and says whether the run may stop.

    python examples/readings/follow.py RUN_FOLDER...

The record, in records/ beside this file, is a table with a row per frame, and the last frame as a
data file. README.md says how to go on from that on another machine.
"""

import lzma
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from memrods.analysis.estimators.assembly import AssemblyOrder
from memrods.analysis.estimators.stripes import Stripes
from memrods.analysis.observables import Combined, Rupture, standard_observables
from memrods.analysis.periodic import Universe, box_of
from memrods.analysis.reading import open_universe, unwrapped_positions
from memrods.analysis.tables import read_table, write_table
from memrods.analysis.units import tau
from memrods.analysis.vectors import orientations_of
from memrods.workflows.describe.diffusion import nominal_diffusion
from memrods.workflows.prepare.builders.state import State, write_data
from memrods.workflows.run.folder import Description, RunFolder

RECORDS = Path(__file__).with_name("records")
STRETCH, EARLIEST, LATEST = 12.5, 50, 100
TITLE = "The state after {} steps"


def measured(folder: RunFolder, universe: Universe) -> tuple[pd.DataFrame, dict[str, str]]:
    simulation = Description.read(folder.description).simulation
    parts = [kind(universe) for kind in (Rupture, AssemblyOrder, Stripes)]
    observables = Combined(universe, [*standard_observables(universe), *parts])
    table = observables.run().table()
    with folder.data.open() as start:
        if earlier := re.match(TITLE.format(r"(\d+)"), start.readline()):
            table["step"] += int(earlier[1])
    unit = tau(nominal_diffusion(simulation.friction))
    table.insert(1, "time", table["step"] * simulation.timestep / unit)
    return table, observables.units | {"time": "τ"}


def store_state(universe: Universe, step: int, path: Path) -> None:
    ts, atoms = universe.trajectory[-1], universe.atoms
    box = box_of(ts)
    state = State(
        positions=np.round(unwrapped_positions(ts) - box.origin - box.lengths / 2, 3),
        orientations=np.round(orientations_of(ts), 2),
        types=atoms.types.astype(int),
        molecules=atoms.resids,
        bonds=np.flatnonzero((np.diff(atoms.resids) == 0) & (atoms.resids[1:] > 0)),
        box=box.lengths,
        type_count=3,
    )
    write_data(state, plain := path.with_suffix(""))
    _, _, body = plain.read_text().partition("\n")
    path.write_bytes(lzma.compress(f"{TITLE.format(step)}\n{body}".encode()))
    plain.unlink()


def verdict(table: pd.DataFrame) -> str:
    now = table["time"].iloc[-1]
    end = min(LATEST, (now + 0.1) // STRETCH * STRETCH)
    if end < EARLIEST:
        return f"at {now:.1f} τ: go on to {EARLIEST} τ at least"
    before, last = (
        table[table["time"].between(end - n * STRETCH, end - (n - 1) * STRETCH)].mean()
        for n in (2, 1)
    )
    change = (last - before).abs()
    is_steady = (
        change["area_xy"] < 0.02 * before["area_xy"]
        and change["n_cl_2"] < 0.1 * before["n_cl_2"]
        and change["stripe_share"] < 0.1
    )
    return (
        f"at {end:g} τ: {'stop' if is_steady or end == LATEST else 'go on'}. stripe_share is "
        f"{last['stripe_share']:.2f}, and the period {last['stripe_period']:.1f} σ"
    )


def main(paths: list[str]) -> None:
    for folder in map(RunFolder, paths):
        record, universe = RECORDS / f"{folder.path.name}.csv", open_universe(folder.trajectory)
        table, units = measured(folder, universe)
        if record.exists():
            earlier = read_table(record)
            if earlier["step"].iloc[-1] > table["step"].iloc[-1]:
                sys.exit(f"{record} has gone further than {folder.path}, and is left as it is")
            table = pd.concat([earlier[earlier["step"] < table["step"].iloc[0]], table])
        write_table(table, record, units)
        store_state(universe, table["step"].iloc[-1], RECORDS / f"{folder.path.name}.data.xz")
        print(folder.path.name, verdict(table))


if __name__ == "__main__":
    if not sys.argv[1:]:
        sys.exit(__doc__)
    main(sys.argv[1:])
