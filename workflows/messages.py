"""Progress and notices go to standard error, each line naming its run."""

import contextlib
import sys


def say(subject: object, text: str) -> None:
    # A closed terminal or a full log must not end a simulation.
    with contextlib.suppress(OSError):
        print(f"{subject}: {text}", file=sys.stderr, flush=True)
