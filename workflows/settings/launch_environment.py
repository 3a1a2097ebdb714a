"""The environment in which a launcher finds its nodes, and LAMMPS finds no other's MPI."""

import json
import os
from typing import Final

_ALLOCATION: Final = "MEMRODS_ALLOCATION"
_OF_AN_ALLOCATION: Final = (
    *("JOB_ID", "NODELIST", "JOB_NODELIST", "NNODES", "JOB_NUM_NODES"),
    *("TASKS_PER_NODE", "JOB_CPUS_PER_NODE", "CONF"),
)
# A job of one rank runs inside a step of its own, whose connection to MPI is not for LAMMPS.
_OF_AN_OUTER_STEP: Final = "PMI_", "PMIX_", "SLURM_STEP", "SLURM_CPU_BIND"
_DEFAULTS: Final = {
    # That step already holds the job's CPU, and srun would wait for it.
    "SLURM_OVERLAP": "1",
    # Each of several mpiruns on a node would bind its ranks to the first cores.
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "PRTE_MCA_hwloc_default_binding_policy": "none",
    "I_MPI_PIN": "off",
}


def remember_allocation() -> None:
    """Call this where a job starts. Snakemake then drops the variables that name its nodes."""
    if "SLURM_NODELIST" in os.environ and "SLURM_STEP_ID" not in os.environ:
        names = (f"SLURM_{name}" for name in _OF_AN_ALLOCATION)
        os.environ[_ALLOCATION] = json.dumps({n: os.environ[n] for n in names if n in os.environ})


def launch_environment() -> dict[str, str]:
    own = dict(os.environ)
    allocation: dict[str, str] = json.loads(own.get(_ALLOCATION, "{}"))
    if allocation.get("SLURM_JOB_ID") != own.get("SLURM_JOB_ID"):
        allocation = {}
    if step := own.get("SLURM_STEP_ID"):
        # The program that drives the GPU ends with this step, so other steps must not share it.
        own["MEMRODS_GPU_SOCKET"] = f"{own.get('MEMRODS_GPU_SOCKET', '')}step{step}"
        own = {
            name: value
            for name, value in own.items()
            if not name.startswith(_OF_AN_OUTER_STEP) or name.startswith("PMIX_MCA_")
        }
    return _DEFAULTS | allocation | own | {"OMP_NUM_THREADS": "1"}
