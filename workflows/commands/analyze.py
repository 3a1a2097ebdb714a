"""`memrods analyze`: a CSV row of observables for each frame, in simulation units."""

import math
from argparse import ArgumentParser, Namespace
from pathlib import Path

from memrods.analysis.estimators.stripes import Stripes
from memrods.analysis.observables import Combined, Rupture, standard_observables
from memrods.analysis.observables.cluster_size import CUTOFF
from memrods.analysis.reading import open_universe
from memrods.analysis.tables import write_table
from memrods.workflows.commands.trajectory_options import (
    add_trajectory_arguments,
    check_output,
    chosen_frames,
    plain_warnings,
)


def add_arguments(parser: ArgumentParser) -> None:
    add_trajectory_arguments(parser)
    parser.add_argument(
        "--cluster-cutoff",
        type=float,
        default=CUTOFF,
        metavar="σ",
        help="rods whose centres are closer than this share a cluster (default: %(default)g)",
    )
    parser.add_argument("--rupture", action="store_true", help="also count pores and fragments")
    parser.add_argument(
        "--stripes", action="store_true", help="also measure stripes of the two lowest rod types"
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help="write the table to FILE and its units to FILE.json, instead of printing it",
    )


def run(args: Namespace) -> int:
    check_output(args)
    with plain_warnings("analyze"):
        universe = open_universe(args.trajectory, args.data)
        frames = chosen_frames(args, len(universe.trajectory))
        parts = standard_observables(universe, args.cluster_cutoff)
        wanted = (Rupture, args.rupture), (Stripes, args.stripes)
        observables = Combined(universe, [*parts, *(kind(universe) for kind, on in wanted if on)])
        if args.output:
            table = observables.run(frames.start, frames.stop, frames.step).table()
            metadata = {"trajectory": args.trajectory, "cluster_cutoff": args.cluster_cutoff}
            write_table(table, args.output, observables.units | {"time": "τ0"}, metadata)
            return 0
        columns: list[str] = []
        for frame in frames:
            row = observables.row(universe.trajectory[frame])
            if not columns:
                columns = list(row)
                print(*columns, sep=",")
            print(*(_cell(row.get(name, math.nan)) for name in columns), sep=",")
    return 0


def _cell(value: float) -> str:
    """Round away the noise of binary fractions, but never a step number."""
    return repr(float(f"{value:.12g}") if isinstance(value, float) else value)
