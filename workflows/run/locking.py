"""Locks that the kernel drops when their holder dies, so that a kill leaves nothing stale."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from memrods.workflows.messages import say


def try_lock(path: Path) -> IO[str] | None:
    """Return the open, locked file, or None if another process holds the lock."""
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("a")
    # Some cluster file systems have no locks. Working unguarded is better than not working.
    with suppress(OSError):
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            file.close()
            return None
    return file


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold a run folder, waiting for whoever holds it now."""
    path = folder / ".lock"
    file = try_lock(path)
    if file is None:
        say(folder, "waiting for another process that is working in this folder")
        file = path.open("a")
        fcntl.flock(file, fcntl.LOCK_EX)
    with file:
        yield
