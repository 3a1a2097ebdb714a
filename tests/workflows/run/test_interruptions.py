"""Real kills and real write failures. The results must equal an uninterrupted run's exactly."""

import os
import resource
import shutil
import signal
import subprocess
import time

import psutil
import pytest
from support.runs import MEMRODS, OFTEN, built, frame_steps, held, hold_at, results

from memrods.workflows.folder import Finished, RunFolder
from memrods.workflows.run.runner import simulate

ANNEALED = {"rods": [{"curvature": 0.4, "initial_curvature": 0, "count": 4}], "ramp_steps": 500}


def command(folder):
    return [*MEMRODS, "run", str(folder.path), "--checkpoint-minutes", "1e-9"]


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = built(tmp_path_factory.mktemp("whole"), **ANNEALED)
    simulate(folder, OFTEN)
    assert frame_steps(folder.trajectory) == list(range(0, 601, 100))
    return folder


@pytest.mark.parametrize(
    ("victim", "number"),
    [
        ("group", signal.SIGKILL),
        ("group", signal.SIGTERM),
        ("runner", signal.SIGKILL),
        ("runner", signal.SIGTERM),
        ("lammps", signal.SIGKILL),
    ],
)
def test_killed_run_continues(tmp_path, whole, victim, number, capsys):
    folder = built(tmp_path, **ANNEALED)
    hold_at(folder, 400)
    with held(folder, command(folder)) as process:
        lammps = psutil.Process(process.pid).children()[0].pid
        os.kill({"group": -process.pid, "runner": process.pid, "lammps": lammps}[victim], number)
        # The deck's own wait is not LAMMPS, and would keep the pipe open.
        if victim == "lammps":
            (tmp_path / ".hold").unlink()
        assert process.wait() != 0
    assert frame_steps(folder.trajectory) == [0, 100, 200]
    simulate(folder, OFTEN)
    assert "continuing from step 200" in capsys.readouterr().err
    assert results(folder) == results(whole)
    assert folder.final.read_bytes() == whole.final.read_bytes()
    assert not list(folder.checkpoints.glob("stretch*"))


def test_kills_at_arbitrary_moments(tmp_path, whole):
    folder = built(tmp_path, **ANNEALED)
    patience = 0.3
    while not folder.finished.exists():
        process = subprocess.Popen(command(folder), start_new_session=True)
        time.sleep(patience)
        os.killpg(process.pid, signal.SIGKILL)
        assert process.wait() in (0, -signal.SIGKILL)
        patience *= 1.2
    assert results(folder) == results(whole)


def test_continues_on_another_rank_count(tmp_path, whole):
    folder = built(tmp_path, **ANNEALED)
    hold_at(folder, 400)
    with held(folder, command(folder)) as process:
        os.killpg(process.pid, signal.SIGKILL)
    simulate(folder, OFTEN.model_copy(update={"ranks": 2}))
    assert frame_steps(folder.trajectory) == frame_steps(whole.trajectory)
    assert Finished.read(folder.finished).ranks == [1, 2]


@pytest.mark.parametrize("damage", ["restart", "record", "short trajectory", "long trajectory"])
def test_damage_falls_back_on_the_checkpoint_before(tmp_path, whole, damage):
    folder = RunFolder(shutil.copytree(whole.path, tmp_path / "run"))
    path = {
        "restart": folder.checkpoints / "600.restart",
        "record": folder.checkpoints / "600.json",
    }.get(damage, folder.trajectory)
    folder.finished.unlink()
    os.truncate(path, path.stat().st_size + (99 if damage == "long trajectory" else -99))
    simulate(folder, OFTEN)
    assert results(folder) == results(whole)
    assert not folder.superseded.exists()


def test_file_size_limit_stops_the_run_and_loses_nothing(tmp_path):
    # MPI's own shared-memory files must stay within the limit, so the trajectory has to be large.
    changes = {"frame_every": 1, "steps": 1400}
    limited, free = built(tmp_path / "limited", **changes), built(tmp_path / "free", **changes)
    limit = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5_000_000, 5_000_000))  # noqa: E731
    failure = subprocess.run(command(limited), preexec_fn=limit, capture_output=True, text=True)
    assert failure.returncode == 1
    assert "Make room" in failure.stderr
    assert frame_steps(limited.trajectory)[-1] in range(200, 1400, 200)
    for folder in limited, free:
        simulate(folder, OFTEN)
    assert results(limited) == results(free)


def test_full_disk_stops_the_run_and_loses_nothing(tmp_path, whole):
    disk, private = tmp_path / "disk", ["unshare", "--map-root-user", "--mount"]
    disk.mkdir()
    probe = [*private, "mount", "-t", "tmpfs", "tmpfs", disk]
    if not shutil.which("unshare") or subprocess.run(probe).returncode:
        pytest.skip("this system does not let a user mount a small file system")
    built(tmp_path / "run", **ANNEALED)
    # Give the run a little more room each time, so that it fails at many different writes.
    script = """
        mount -t tmpfs -o size=64k tmpfs disk && cp -r run disk/ || exit 1
        for size in $(seq 96 40 1000); do
            mount -o remount,size=${size}k disk
            "$@" && exec cp -r disk/run done
        done
    """
    words = [*private, "sh", "-c", script, "sh", *command(RunFolder("disk/run"))]
    attempts = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=True)
    failures = [line for line in attempts.stderr.splitlines() if line.startswith("memrods run:")]
    assert len(failures) > 3
    assert all("Make room" in line for line in failures), failures
    assert "continuing from step" in attempts.stderr
    assert results(RunFolder(tmp_path / "done")) == results(whole)


def test_second_runner_waits_for_the_first(tmp_path, whole):
    folder = built(tmp_path, **ANNEALED)
    hold_at(folder, 400)
    with held(folder, command(folder)):
        second = subprocess.Popen(command(folder), stderr=subprocess.PIPE, text=True)
        assert "waiting for another process" in second.stderr.readline()
    second.communicate()
    assert second.returncode == 0
    assert results(folder) == results(whole)
