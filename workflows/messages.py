"""Progress and notices go to standard error, each line naming its run."""

import contextlib
import sys

from humanfriendly import format_timespan


def say(subject: object, text: str) -> None:
    # A closed terminal or a full log must not end a simulation.
    with contextlib.suppress(OSError):
        print(f"{subject}: {text}", file=sys.stderr, flush=True)


def duration_text(seconds: float) -> str:
    return str(format_timespan(round(seconds, 1 if seconds < 10 else None), max_units=2))
