"""How the time step changes what the model does, in four small systems."""

import math
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Final

import numpy as np
import pandas as pd

from memrods.analysis.estimators.bare_sheet import Diffusion
from memrods.analysis.estimators.tube import TubeShape
from memrods.analysis.estimators.uncertainty import from_replicas
from memrods.analysis.observables import ClusterSize, ProjectedArea, RodSpan
from memrods.analysis.periodic import Universe
from memrods.analysis.reading import open_universe, unwrapped_positions
from memrods.analysis.rods import Rods
from memrods.workflows.benchmark import systems
from memrods.workflows.benchmark.instance import Instance
from memrods.workflows.folder import RunFolder
from memrods.workflows.geometry import Tube
from memrods.workflows.messages import say
from memrods.workflows.prepare.inputs import prepare
from memrods.workflows.simulation import Simulation

TIMESTEPS: Final = (0.005, 0.015, 0.02)
UNITS: Final = {
    "area": "σ^2",
    "bond_mean": "σ",
    "bond_width": "σ",
    "cosine_mean": "",
    "cosine_width": "",
    "cosine_kurtosis": "",
    "diffusion": "σ^2/τ0",
    "bare_area": "σ^2",
    "bare_diffusion": "σ^2/τ0",
    "kappa": "kT",
    "cluster_size": "rods",
    "rod_span": "σ",
}

_PARTICLES = 1024
_SETTLING, _INTERVAL, _LAG = 50.0, 1.5, 17
_TUBE_RADIUS = 6.0

Averages = dict[str, float]


def _with_rods(universe: Universe, interval: float, _: float) -> Averages:
    rods = Rods(universe)
    frames = [
        (ts.dimensions[0], unwrapped_positions(ts), next(rods.whole_chains(ts))[2])
        for ts in universe.trajectory
    ]
    sides, x, chains = (np.array(part, float) for part in zip(*frames, strict=True))
    links = np.diff(chains, axis=2)
    lengths = np.linalg.norm(links, axis=3)
    cosines = np.vecdot(links[:, :, 1:], links[:, :, :-1]) / (lengths[..., 1:] * lengths[..., :-1])
    # Box coordinates leave out the piston's breathing.
    free = np.delete(x, rods.indices, axis=1)[..., :2] / sides[:, None, None] * sides.mean()
    moves = free[_LAG:] - free[:-_LAG]
    return {
        "area": (sides**2).mean() / x.shape[1],
        "bond_mean": lengths.mean(),
        "bond_width": lengths.std(),
        "cosine_mean": cosines.mean(),
        "cosine_width": cosines.std(),
        "cosine_kurtosis": ((cosines - cosines.mean()) ** 4).mean() / cosines.var() ** 2,
        "diffusion": moves.var(axis=1).mean() / (2 * _LAG * interval),
    }


def _bare(universe: Universe, interval: float, _: float) -> Averages:
    diffusion = Diffusion(universe, interval, _LAG * interval).run().results["diffusion"]
    return {
        "bare_area": ProjectedArea(universe).run().results["area_xy"].mean() / _PARTICLES,
        "bare_diffusion": np.nanmean(diffusion),
    }


def _tube(universe: Universe, _: float, virial: float) -> Averages:
    # `virial` is W_xx − W_yy − W_zz. The hoop stress is 0 on average, and takes the noise with it.
    force = -(virial - _PARTICLES) / universe.dimensions[0]
    return {"kappa": force * TubeShape(universe).run().results["radius"].mean() / (2 * math.pi)}


def _assembling(universe: Universe, *_: float) -> Averages:
    late = len(universe.trajectory) // 2
    return {
        "cluster_size": ClusterSize(universe).run(late, step=5).results["n_cl_2"].mean(),
        "rod_span": RodSpan(universe).run(late, step=5).results["z_rm"].mean(),
    }


def _systems() -> list[tuple[Simulation, Callable[[Universe, float, float], Averages]]]:
    # Under tension a sheet with rods reaches a steady state, so that runs can be compared.
    # Printed rods vibrate fastest, and so are the hardest case.
    with_rods = partial(systems.with_rods, model="printed")
    stretched = with_rods(_PARTICLES, 1, ratio=1).model_copy(update={"tension": 2.0})
    return [
        (stretched, _with_rods),
        (with_rods(_PARTICLES, 1, (0, 0)), _bare),
        (with_rods(_PARTICLES, 1, (0, 0), geometry=Tube(radius=_TUBE_RADIUS)), _tube),
        (with_rods(2 * _PARTICLES, 1, (0.2, 0)), _assembling),
    ]


def _sample(
    folder: Path, timestep: float, seed: int, duration: float, device: str
) -> Averages | None:
    """Return the averages of one run of each system, or None if one of them blew up."""
    found: Averages = {}
    every = round(_INTERVAL / timestep)
    frames = round(duration / timestep / every)
    # A GPU takes no fix that acts on every step.
    stride = next(n for n in range(10, every + 1) if every % n == 0) if device == "gpu" else 1
    for number, (system, averages) in enumerate(_systems()):
        simulation = system.model_copy(update={"timestep": timestep, "seed": seed})
        (own := folder / str(number)).mkdir(parents=True)
        prepare(RunFolder(own), simulation)
        commands = f"""variable device index {device}
{systems.started(simulation)}
run {round(_SETTLING / timestep)}
reset_timestep 0
dump frames all custom {every} frames.dump id type mol xu yu zu
dump_modify frames sort id format float %.4f
variable virial equal (c_md_virial[1]-c_md_virial[2]-c_md_virial[3])*vol
fix virial all ave/time {stride} {frames * every // stride} {frames * every} v_virial
run {frames * every}
"""
        try:
            with Instance(own) as instance:
                (virial,) = instance.execute(commands, ["f_virial"]).values
        except ValueError as error:
            if "blew up" not in str(error):
                raise
            return None
        found |= averages(open_universe(own / "frames.dump"), every * timestep, virial)
        (own / "frames.dump").unlink()
    return found


def timestep_table(
    scratch: Path, timesteps: Sequence[float], repeats: int, duration: float, device: str = "cpu"
) -> pd.DataFrame:
    """Return, for each time step, the means over `repeats` runs with their standard errors."""
    if duration <= (least := (2 * _LAG + 1) * _INTERVAL):
        raise ValueError(f"--duration must be more than {least:g}")
    rows = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for index, timestep in enumerate(timesteps):
            say("bench", f"time step {timestep}")
            jobs = [
                pool.submit(_sample, scratch / f"{index}-{seed}", timestep, seed, duration, device)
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
