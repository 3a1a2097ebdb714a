"""The SLURM profile against real daemons. Run it with cluster.sh, beside this file."""

import os
import shlex
import subprocess
import sys

import pytest
from support.runs import MEMRODS, built, edit, frame_steps, small
from support.study import Study

from memrods.workflows.execution import Execution
from memrods.workflows.folder import Finished

pytestmark = pytest.mark.skipif(
    "MEMRODS_TEST_SLURM" not in os.environ, reason="needs the SLURM of cluster.sh"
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


LAUNCHERS = "", "mpirun -n {ranks}", "srun -n {ranks}", "srun --mpi=pmi2 -n {ranks}"


def site_lmp(path, prelude):
    """Write a program that runs `prelude` on each rank, and then LAMMPS."""
    path.write_text(f'#!/bin/sh\n{prelude}\nexec "{Execution().command(1)[0]}" "$@"')
    path.chmod(0o755)
    return path


@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_a_job_of_one_rank_runs_inside_its_step(tmp_path, launcher):
    study = Study(tmp_path / "study")
    study.declare({"alone": small()})
    (study.path / "config.yaml").write_text(f"launcher: {launcher}")
    study.snakemake("--retries", "0", "--set-resources", "simulate:runtime=1", command=SUBMIT)
    assert Finished.read(study.folder("alone").finished).ranks == [1]


@pytest.mark.parametrize("launcher", ["", LAUNCHERS[-1]])
def test_the_ranks_of_a_job_are_on_all_of_its_nodes(tmp_path, launcher):
    lmp = site_lmp(tmp_path / "lmp", f"hostname >> {tmp_path}/hosts")
    study = Study(tmp_path / "study")
    study.declare({"spread": small(particles=600, steps=200)})
    (study.path / "config.yaml").write_text(f"ranks: 2\nlmp: {lmp}\nlauncher: {launcher}")
    spread = "simulate:nodes=2", "simulate:runtime=2"
    study.snakemake("--retries", "0", "--set-resources", *spread, command=SUBMIT)
    assert Finished.read(study.folder("spread").finished).ranks == [2]
    assert sorted((tmp_path / "hosts").read_text().split()) == ["one", "two"]


def test_open_mpi_leaves_concurrent_runs_all_cores():
    def cores(environment):
        show = [sys.executable, "-c", "import os; print(len(os.sched_getaffinity(0)))"]
        words = ["mpirun.openmpi", "--allow-run-as-root", "-n", "1", *show]
        return int(subprocess.check_output(words, env=environment))

    assert cores(os.environ) < cores(Execution().environment()) == len(os.sched_getaffinity(0))


def test_a_refusal_by_srun_is_quoted(tmp_path):
    folder = built(tmp_path)
    run = shlex.join([*MEMRODS, "run", str(folder.path), "--launcher", "srun -n 9"])
    done = subprocess.run(["salloc", "-n", "1", "sh", "-c", run], capture_output=True, text=True)
    assert "LAMMPS did not start" in done.stderr
    assert "More processors requested than permitted" in done.stderr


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
