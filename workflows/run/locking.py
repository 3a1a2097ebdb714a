"""Locks that the kernel drops when their holder dies, so that a kill leaves nothing stale."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from memrods.workflows.messages import say


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold a run folder, waiting for whoever holds it now."""
    lock = FileLock(folder / ".lock")
    try:
        held = lock.acquire(blocking=False)
    except Timeout:
        say(folder, "waiting for another process that is working in this folder")
        held = lock.acquire()
    with held:
        yield
