"""What the run folder around a trajectory, and the study around that, say about its pictures."""

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from memrods.analysis.solids import Solid
from memrods.analysis.tables import read_table, sidecar_path
from memrods.workflows.folder import Description, RunFolder
from memrods.workflows.settings.diffusion import nominal_tau


class Context(NamedTuple):
    solid: Solid | None = None
    timestep: float | None = None
    tau: float | None = None
    """In τ0."""
    particle_size: float | None = None
    """In nm."""


def run_context(trajectory: Path) -> Context:
    """τ is the measured one if the study has finished with one membrane, and else an estimate."""
    path = trajectory.resolve()
    if not (folder := RunFolder(path if path.is_dir() else path.parent)).description.exists():
        return Context()
    run = Description.read(folder.description).simulation
    # An edited deck may have another time step.
    known = Context(run.added.facts.get("solid"))
    if not folder.is_edited():
        known = known._replace(timestep=run.timestep, tau=nominal_tau(run.friction))
    for runs in (parent for parent in folder.path.parents if parent.name == "runs"):
        tables = runs.with_name("tables")
        with suppress(OSError):
            table = tables / f"runs/{folder.path.relative_to(runs)}.csv"
            made = json.loads(sidecar_path(table).read_bytes())["metadata"]
            known = known._replace(particle_size=made.get("particle_size"))
            rows = read_table(tables / "calibration.csv")
            taus = rows["value"][(rows["quantity"] == "tau") & (rows["friction"] == run.friction)]
            if len(taus) == 1 and known.tau:
                known = known._replace(tau=float(taus.iloc[0]))
    return known
