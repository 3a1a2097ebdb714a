"""The SLURM profile against real daemons. Run it with one-node.sh, beside this file."""

import os
import subprocess
import sys

import pytest
from support.runs import edit, frame_steps, small
from support.study import Study

from memrods.workflows.run.folder import Finished

pytestmark = pytest.mark.skipif(
    "MEMRODS_ONE_NODE_SLURM" not in os.environ, reason="needs the SLURM of one-node.sh"
)

# The test cluster keeps no accounts.
SUBMIT = [
    *(sys.executable, "-m", "snakemake", "--profile", "profiles/slurm"),
    *("--slurm-no-account", "--slurm-status-command", "squeue"),
    *("--slurm-init-seconds-before-status-checks", "3"),
]


def slurm_jobs(name):
    """Return the state, CPUs, time limit and memory per CPU of every job of the run `name`."""
    fields = "--format=%i|%k|%T %C %l %m"
    listing = subprocess.check_output(["squeue", "--noheader", "--states=all", "--sort=i", fields])
    return [line.split("|")[2] for line in listing.decode().splitlines() if name in line]


def test_jobs_get_the_tasks_memory_and_time_of_their_estimates(tmp_path):
    study = Study(tmp_path / "study")
    study.declare({"serial": small(), "parallel": small(particles=25_600, steps=200)})
    study.snakemake(command=SUBMIT)
    assert slurm_jobs("serial") == ["COMPLETED 1 11:00 601M"]
    assert slurm_jobs("parallel") == ["COMPLETED 2 11:00 420M"]
    assert Finished.read(study.folder("parallel").finished).ranks == [2]
    assert "Nothing to be done" in study.snakemake(command=SUBMIT)


def test_srun_as_the_launcher(tmp_path):
    study = Study(tmp_path / "study")
    study.declare({"launched": small(particles=600)})
    (study.path / "config.yaml").write_text("ranks: 2\nlauncher: srun --mpi=none -n {ranks}")
    study.snakemake("--retries", "0", command=SUBMIT, status=1)
    logs = "".join(log.read_text() for log in study.path.glob(".snakemake/slurm_logs/**/*.log"))
    assert "asked for 2 MPI ranks, but LAMMPS got 1" in logs

    study.snakemake("--config", "launcher=srun --mpi=pmi2 -n {ranks}", command=SUBMIT)
    assert Finished.read(study.folder("launched").finished).ranks == [2]


def test_a_job_that_meets_its_wall_time_is_continued(tmp_path):
    study = Study(tmp_path / "study")
    study.declare({"limited": small()})
    study.snakemake("decks")
    folder = study.folder("limited")
    stall_once = "shell 'test -e .stalled || (touch .stalled; sleep 900)'"
    edit(folder.deck, "write_restart ", f'if "$(step) == 400" then "{stall_once}"\nwrite_restart ')
    study.snakemake("--set-resources", "simulate:runtime=1", command=SUBMIT)
    assert [job.split()[0] for job in slurm_jobs("limited")] == ["TIMEOUT", "COMPLETED"]
    assert frame_steps(folder.trajectory) == list(range(0, 601, 100))
    assert folder.log.read_text().count("Reading data file") == 1
