"""`memrods run`: simulate a run folder, or continue it."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from memrods.workflows.commands.options import add_engine_options, execution_from
from memrods.workflows.folder import RunFolder
from memrods.workflows.job import exit_on_termination
from memrods.workflows.run.locking import locked
from memrods.workflows.run.runner import simulate


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="a folder written by `memrods build`")
    add_engine_options(parser)
    parser.add_argument(
        "--checkpoint-minutes",
        type=float,
        metavar="M",
        help="rough time between checkpoints (default 2)",
    )


def run(args: Namespace) -> int:
    folder = RunFolder(args.folder)
    for path in folder.deck, folder.description:
        if not path.is_file():
            raise ValueError(f"{folder.path} is not a run folder: it has no {path.name}")
    exit_on_termination()
    with locked(folder.path):
        simulate(folder, execution_from(args))
    return 0
