"""How the time step changes what a membrane with strongly curved rods does."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from memrods.analysis.estimators.uncertainty import from_replicas
from memrods.analysis.periodic import Floats
from memrods.analysis.reading import open_universe, unwrapped_positions
from memrods.workflows.benchmark import systems
from memrods.workflows.benchmark.instance import Instance
from memrods.workflows.folder import RunFolder
from memrods.workflows.messages import say
from memrods.workflows.model import ROD_SEGMENTS
from memrods.workflows.preparation import prepare

TIMESTEPS = (0.005, 0.01, 0.015, 0.0175, 0.02)
UNITS = {
    "area": "σ^2",
    "bond_mean": "σ",
    "bond_width": "σ",
    "cosine_mean": "",
    "cosine_width": "",
    "cosine_kurtosis": "",
    "diffusion": "σ^2/τ0",
}

_PARTICLES = 1024
# Under tension the sheet reaches a steady state, so that runs can be compared.
_TENSION = 1.0
_SETTLING, _INTERVAL, _LAG = 50.0, 1.05, 25


def _sample(folder: Path, timestep: float, seed: int, duration: float) -> dict[str, float] | None:
    """Return the averages of one run, or None if it blew up."""
    simulation = systems.with_rods(_PARTICLES, steps=1, ratio=1).model_copy(
        update={"timestep": timestep, "seed": seed, "tension": _TENSION}
    )
    every = round(_INTERVAL / timestep)
    folder.mkdir()
    prepare(RunFolder(folder), simulation)
    commands = f"""{systems.gentle_start(simulation)}{systems.dynamics(simulation)}
run {round(_SETTLING / timestep)}
dump frames all custom {every} frames.dump id type mol xu yu zu
dump_modify frames sort id format float %.4f
run {round(duration / timestep)}
"""
    try:
        with Instance(folder) as instance:
            instance.execute(commands)
    except ValueError as error:
        if "blew up" not in str(error):
            raise
        return None
    rods = sum(rod.count for rod in simulation.rods)
    return _averages(*_read(folder / "frames.dump"), rods, _LAG * every * timestep)


def _read(path: Path) -> tuple[Floats, Floats]:
    frames = [(ts.dimensions[0], unwrapped_positions(ts)) for ts in open_universe(path).trajectory]
    path.unlink()
    return np.array([side for side, _ in frames], float), np.array([x for _, x in frames])


def _averages(sides: Floats, x: Floats, rods: int, lag_time: float) -> dict[str, float]:
    # The builder puts the rods first, each in order along its chain.
    in_rods = rods * ROD_SEGMENTS
    links = np.diff(x[:, :in_rods].reshape(len(x), rods, ROD_SEGMENTS, 3), axis=2)
    lengths = np.linalg.norm(links, axis=3)
    cosines = (links[:, :, 1:] * links[:, :, :-1]).sum(axis=3) / (
        lengths[:, :, 1:] * lengths[:, :, :-1]
    )
    # Box coordinates leave out the piston's breathing.
    free = x[:, in_rods:, :2] / sides[:, None, None] * sides.mean()
    moves = free[_LAG:] - free[:-_LAG]
    return {
        "area": (sides**2).mean() / x.shape[1],
        "bond_mean": lengths.mean(),
        "bond_width": lengths.std(),
        "cosine_mean": cosines.mean(),
        "cosine_width": cosines.std(),
        "cosine_kurtosis": ((cosines - cosines.mean()) ** 4).mean() / cosines.var() ** 2,
        "diffusion": moves.var(axis=1).mean() / (2 * lag_time),
    }


def timestep_table(
    scratch: Path, timesteps: Sequence[float], repeats: int, duration: float
) -> pd.DataFrame:
    """Return, for each time step, the means over `repeats` runs with their standard errors."""
    if duration <= 2 * _LAG * _INTERVAL:
        raise ValueError(f"--duration must be more than {2 * _LAG * _INTERVAL:g}")
    rows = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for index, timestep in enumerate(timesteps):
            say("bench", f"time step {timestep}")
            jobs = [
                pool.submit(_sample, scratch / f"{index}-{seed}", timestep, seed, duration)
                for seed in range(1, repeats + 1)
            ]
            runs = [run for job in jobs if (run := job.result())]
            row = {"timestep": timestep, "blown_up": repeats - len(runs)}
            for name in UNITS:
                estimate = from_replicas([run[name] for run in runs])
                row |= {name: estimate.value, f"{name}_error": estimate.error}
            rows.append(row)
    return pd.DataFrame(rows)


def timestep_text(table: pd.DataFrame) -> str:
    columns = {"timestep": table["timestep"], "blown up": table["blown_up"]}
    for name in UNITS:
        pairs = zip(table[name], table[f"{name}_error"], strict=True)
        columns[name] = pd.Series([f"{value:.5f} ± {error:.5f}" for value, error in pairs])
    return pd.DataFrame(columns).T.to_string(header=False)
