"""Options that several commands share."""

from argparse import ArgumentParser, Namespace
from collections.abc import Collection
from fnmatch import fnmatchcase
from typing import Any

from memrods.workflows.execution import Execution
from memrods.workflows.loading import load, parse_settings
from memrods.workflows.settings.validation import nearest, validate


def add_config_options(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", help="a configuration (default: config.yaml, if any)")
    parser.add_argument(
        "--config", nargs="+", default=[], metavar="KEY=VALUE", help="settings, as for snakemake"
    )


def load_config(args: Namespace) -> tuple[dict[str, Any], Execution]:
    return load([args.file] if args.file else [], parse_settings(args.config))


def add_only_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--only", nargs="+", metavar="NAME", help="these runs only; * and ? match as in a shell"
    )


def chosen_runs(args: Namespace, names: Collection[str]) -> list[str]:
    patterns = args.only or ["*"]
    for pattern in patterns:
        if not any(fnmatchcase(name, pattern) for name in names):
            raise ValueError(f"no run is named {pattern!r}. {nearest(pattern, names)}")
    return [name for name in names if any(fnmatchcase(name, pattern) for pattern in patterns)]


def add_device_option(parser: ArgumentParser) -> None:
    parser.add_argument("--device", choices=("cpu", "gpu"), help="where to run (default: cpu)")


def add_engine_options(parser: ArgumentParser) -> None:
    add_device_option(parser)
    parser.add_argument("--ranks", type=int, metavar="N", help="number of MPI ranks")
    parser.add_argument("--launcher", metavar="WORDS", help="such as 'srun -n {ranks}'")
    parser.add_argument("--lmp", metavar="PROGRAM", help="a site's own LAMMPS executable")
    parser.add_argument("--plugin", metavar="FOLDER", help="the plugin that was built for --lmp")


def execution_from(args: Namespace, defaults: Execution | None = None) -> Execution:
    given = {key: getattr(args, key, None) for key in Execution.model_fields}
    settings = defaults.model_dump() if defaults else {}
    return validate(Execution, settings | {k: v for k, v in given.items() if v is not None})
