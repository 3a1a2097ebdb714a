"""What `analyze` and `render` share: the input files, the choice of frames, and warnings."""

import sys
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def add_trajectory_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "trajectory",
        type=Path,
        nargs="+",
        metavar="TRAJ",
        help="a LAMMPS text dump in any compression, several dumps (%% stands for every rank), "
        "a DCD or XTC file, a run folder or a data file",
    )
    parser.add_argument(
        "--data", type=Path, metavar="FILE", help="a data file, if the dump lacks 'type' or 'mol'"
    )
    for name, meaning in (
        ("start", "first frame, counted from 0, or from the end if negative"),
        ("stop", "stop before this frame"),
        ("every", "take every N-th frame"),
    ):
        parser.add_argument(f"--{name}", type=int, metavar="N", help=meaning)


def chosen_frames(args: Namespace, count: int) -> range:
    """Return the frames that --start, --stop and --every select out of `count`."""
    if args.every is not None and args.every < 1:
        raise ValueError(f"--every must be 1 or more, not {args.every}")
    frames = range(count)[args.start : args.stop : args.every]
    if not frames:
        raise ValueError(f"--start and --stop select none of the {count} frames")
    return frames


def check_output(args: Namespace) -> None:
    """Refuse an output that is a folder, or that would replace an input."""
    if args.output is None or not args.output.exists():
        return
    if not args.output.is_file():
        raise ValueError(f"the output {args.output} is not a regular file")
    for source in filter(None, [*args.trajectory, args.data]):
        if source.exists() and args.output.samefile(source):
            raise ValueError(f"the output {args.output} would replace an input")


@contextmanager
def plain_warnings(command: str) -> Iterator[None]:
    """Print each distinct warning once, as one line on standard error."""
    seen = set()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in seen:
            seen.add(str(message))
            print(f"memrods {command}: warning: {message}", file=sys.stderr)

    with warnings.catch_warnings(action="always", category=UserWarning):
        warnings.showwarning = show
        yield
