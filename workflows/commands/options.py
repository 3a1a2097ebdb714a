"""Options that several commands share."""

from argparse import ArgumentParser, Namespace
from typing import Any

from memrods.workflows.config import load, validate
from memrods.workflows.execution import Execution
from memrods.workflows.yaml_text import parse_value


def add_config_options(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", help="a configuration (default: config.yaml, if any)")
    parser.add_argument(
        "--config", nargs="+", default=[], metavar="KEY=VALUE", help="settings, as for snakemake"
    )


def load_config(args: Namespace) -> tuple[dict[str, Any], Execution]:
    overrides = {}
    for entry in args.config:
        key, equals, value = entry.partition("=")
        if not equals:
            raise ValueError(f"--config takes KEY=VALUE, not {entry!r}")
        overrides[key] = parse_value(value)
    return load([args.file] if args.file else [], overrides)


def add_engine_options(parser: ArgumentParser) -> None:
    parser.add_argument("--ranks", type=int, metavar="N", help="number of MPI ranks")
    parser.add_argument("--launcher", metavar="WORDS", help="such as 'srun -n {ranks}'")
    parser.add_argument("--lmp", metavar="PROGRAM", help="a site's own LAMMPS executable")
    parser.add_argument("--plugin", metavar="FOLDER", help="the plugin that was built for --lmp")


def execution_from(args: Namespace, defaults: Execution | None = None) -> Execution:
    given = {key: getattr(args, key, None) for key in Execution.model_fields}
    settings = defaults.model_dump() if defaults else {}
    return validate(Execution, settings | {k: v for k, v in given.items() if v is not None})
