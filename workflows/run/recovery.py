"""Finds the last good checkpoint, and cuts the results back to it."""

import os
import shutil
from itertools import count

from memrods.workflows.folder import RunFolder
from memrods.workflows.messages import say
from memrods.workflows.run.appending import close_trajectory
from memrods.workflows.store.checkpoint import Checkpoint, size_of, stored_checkpoints
from memrods.workflows.store.files import digest

STRETCH_PREFIX = "stretch-"


def recover(folder: RunFolder) -> Checkpoint:
    """Return the checkpoint to go on from. Results that cannot be continued are set aside."""
    for scratch in folder.checkpoints.glob(f"{STRETCH_PREFIX}*"):
        shutil.rmtree(scratch, ignore_errors=True)
    for scratch in folder.path.glob(".*.partial*"):
        scratch.unlink()
    fingerprint, steps = folder.fingerprint(), folder.steps()
    stored = stored_checkpoints(folder)
    if stored and stored[0].fingerprint != fingerprint:
        reason = "the deck or the starting state has changed"
    elif stored and stored[0].step > steps:
        reason = f"the run had gone {stored[0].step:,} steps, and only {steps:,} are wanted"
    else:
        for checkpoint in stored:
            if checkpoint.is_intact(folder):
                return _return_to(folder, checkpoint)
            say(folder.path, f"the checkpoint at step {checkpoint.step:,} is damaged")
        reason = "there is no good checkpoint"
    _set_aside(folder, reason)
    shutil.rmtree(folder.checkpoints, ignore_errors=True)
    folder.checkpoints.mkdir(exist_ok=True)
    # The results keep the inputs that made them, whatever happens to the originals.
    for path in folder.deck, folder.description:
        shutil.copyfile(path, folder.checkpoints / path.name)
    return Checkpoint(fingerprint=fingerprint)


def cut_back(folder: RunFolder, checkpoint: Checkpoint) -> None:
    """Remove from the results whatever came after `checkpoint`."""
    if not checkpoint.step:
        for path in folder.trajectory, folder.series, folder.log, folder.final:
            path.unlink(missing_ok=True)
        return
    for path, size in (folder.series, checkpoint.series_bytes), (folder.log, checkpoint.log_bytes):
        if size_of(path) > size:
            os.truncate(path, size)
    close_trajectory(folder.trajectory, checkpoint.trajectory)


def _return_to(folder: RunFolder, checkpoint: Checkpoint) -> Checkpoint:
    if not folder.final.exists() or digest(folder.final) != checkpoint.final_digest:
        checkpoint = checkpoint.model_copy(update={"final_digest": ""})
    checkpoint.forget_later(folder)
    cut_back(folder, checkpoint)
    return checkpoint


def _set_aside(folder: RunFolder, reason: str) -> None:
    results = [folder.trajectory, folder.series, folder.final, folder.log, folder.extra]
    if not any(path.exists() for path in results):
        folder.finished.unlink(missing_ok=True)
        return
    target = next(path for n in count(1) if not (path := folder.superseded / str(n)).exists())
    target.mkdir(parents=True)
    say(folder.path, f"starting afresh, since {reason}. The earlier results are kept in {target}")
    inputs = [folder.checkpoints / path.name for path in (folder.deck, folder.description)]
    for path in folder.finished, *inputs, *results, folder.checkpoints:
        if path.exists():
            path.rename(target / path.name)
