"""Small real runs, and independent readers of what they write."""

import gzip
import os
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import numpy as np

from memrods.workflows.execution import Execution
from memrods.workflows.folder import RunFolder
from memrods.workflows.prepare.inputs import prepare
from memrods.workflows.simulation import Simulation

MEMRODS = [sys.executable, "-m", "memrods.workflows"]
# Rounded up to series_every, this gives a checkpoint every 200 steps.
OFTEN = Execution(checkpoint_minutes=1e-9)


def small(**changes):
    rods = [{"curvature": 0.4, "count": 2}, {"curvature": -0.2, "count": 3}]
    base = {"particles": 256, "steps": 600, "frame_every": 100, "series_every": 200, "seed": 7}
    return Simulation.model_validate(base | {"rods": rods, "tension": 0.5} | changes)


def built(path, **changes):
    folder = RunFolder(path)
    prepare(folder, small(**changes))
    return folder


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


def frames(path):
    """Return (step, box lengths, atom table) for each frame. gzip checks the file's integrity."""
    found = []
    for text in gzip.decompress(path.read_bytes()).decode().split("ITEM: TIMESTEP\n")[1:]:
        lines = text.splitlines()
        atoms = np.loadtxt(lines[8:])
        assert len(atoms) == int(lines[2])
        found.append((int(lines[0]), np.diff(np.loadtxt(lines[4:7])).ravel(), atoms))
    return found


def frame_steps(path):
    return [step for step, _, _ in frames(path)]


def unwrapped(frame):
    _, box, atoms = frame
    return atoms[:, 3:6] + box * atoms[:, 6:9]


def results(folder):
    return gzip.decompress(folder.trajectory.read_bytes()), folder.series.read_text()


def hold_at(folder, step):
    """Make the deck wait, with `step` written but not yet committed, while `.hold` exists."""
    wait = "shell 'touch .waiting; while test -e .hold; do sleep 0.05; done'"
    edit(folder.deck, "write_restart ", f'if "$(step) == {step}" then "{wait}"\nwrite_restart ')


@contextmanager
def held(folder, command, **options):
    """Start `command` as a process group, and yield it once the deck is waiting."""
    (folder.path / ".waiting").unlink(missing_ok=True)
    (folder.path / ".hold").touch()
    process = subprocess.Popen(command, start_new_session=True, **options)
    try:
        while not (folder.path / ".waiting").exists():
            assert process.poll() is None, "the run ended before it reached the hold"
            time.sleep(0.02)
        yield process
    finally:
        (folder.path / ".hold").unlink(missing_ok=True)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, 9)
        process.wait()
