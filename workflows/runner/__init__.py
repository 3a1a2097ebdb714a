"""Runs a folder's deck in stretches, and commits each one with a checkpoint.

Every stretch is a new LAMMPS process that starts from the last checkpoint and writes in a scratch
folder. So an interrupted run does exactly the arithmetic of an uninterrupted one.
"""

import errno
import math
import re
from importlib import metadata

from memrods.workflows.cost import duration_text, steps_in
from memrods.workflows.deck_text import commands, read_deck, whole_number
from memrods.workflows.execution import Execution
from memrods.workflows.folder import Description, Finished, RunFolder
from memrods.workflows.messages import say
from memrods.workflows.runner.checkpoint import Checkpoint
from memrods.workflows.runner.diagnosis import DISK_ADVICE
from memrods.workflows.runner.progress import Progress
from memrods.workflows.runner.recovery import recover
from memrods.workflows.runner.stretch import run_stretch


def simulate(folder: RunFolder, execution: Execution) -> None:
    """Run the folder's deck to its end. The caller holds the folder's lock."""
    deck = read_deck(folder.deck)
    if not any(re.match(r"run \$\{stop\} upto\b", command) for command in commands(deck)):
        raise ValueError(
            f"{folder.deck} needs its line `run ${{stop}} upto` for checkpoints to work: "
            "set the length in `variable steps index N`"
        )
    if folder.has_run_its_deck():
        say(folder.path, "already finished")
        return
    steps = folder.steps()
    particles = Description.read(folder.description).simulation.particles
    interval = steps_in(60 * execution.checkpoint_minutes * (execution.ranks or 1), particles)
    # A row of the series may be an average, which a restart would cut in two.
    series_every = whole_number(deck, "series_every")
    interval = math.ceil(interval / series_every) * series_every
    try:
        checkpoint = recover(folder)
        folder.finished.unlink(missing_ok=True)
        if 0 < checkpoint.step < steps:
            say(folder.path, f"continuing from step {checkpoint.step:,} of {steps:,}")
        progress = Progress(folder.path, checkpoint.step, steps)
        while not checkpoint.is_end_of(steps):
            stop = min(steps, (checkpoint.step // interval + 1) * interval)
            checkpoint = run_stretch(folder, checkpoint, stop, execution, progress)
            progress.update(stop)
            # The user may lengthen the run while it goes on.
            steps = progress.last = folder.steps()
            if steps < stop:
                raise ValueError(f"{folder.deck} now asks for fewer steps than have been run")
        _finish(folder, checkpoint)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise OSError(f"{folder.path}: {error.strerror}. {DISK_ADVICE}") from None
        raise


def _finish(folder: RunFolder, checkpoint: Checkpoint) -> None:
    folder.failure_log.unlink(missing_ok=True)
    Finished(
        **checkpoint.model_dump(include=set(Finished.model_fields)),
        steps=checkpoint.step,
        memrods=metadata.version("memrods"),
        edited=folder.is_edited(),
    ).write(folder.finished)
    say(folder.path, f"finished {checkpoint.step:,} steps in {duration_text(checkpoint.seconds)}")
