"""`memrods bench`: time the engine beside stock LAMMPS, time planning, or compare time steps."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from memrods.analysis.tables import write_table
from memrods.workflows.benchmark import gpu, planning, report, speed, systems, timesteps
from memrods.workflows.commands.options import add_device_option
from memrods.workflows.execution import Execution
from memrods.workflows.run.gpu_health import examine_gpu


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--only",
        nargs="*",
        choices=speed.PARTS,
        default=speed.PARTS,
        metavar="PART",
        help=f"what to time besides the flat system and ylz (default: {' '.join(speed.PARTS)})",
    )
    parser.add_argument(
        "--particles",
        type=int,
        default=systems.PAPER_PARTICLES,
        metavar="N",
        help="of the flat system and of ylz (default: %(default)s)",
    )
    parser.add_argument(
        "--repeats", type=int, default=7, metavar="N", help="rounds, or runs (default: %(default)s)"
    )
    parser.add_argument(
        "--timesteps",
        nargs="*",
        type=float,
        metavar="DT",
        help="time nothing, and compare the physics at these time steps "
        f"(default: {' '.join(map(str, timesteps.TIMESTEPS))})",
    )
    parser.add_argument(
        "--duration",
        type=float,
        default=600,
        metavar="T",
        help="of each run for --timesteps, in τ0 (default: %(default)s)",
    )
    parser.add_argument(
        "--against",
        metavar="PYTHON",
        help="also time the flat system with the memrods of this Python, such as an older one",
    )
    parser.add_argument(
        "--planning",
        nargs="*",
        type=int,
        metavar="RUNS",
        help="simulate nothing, and time snakemake --dry-run for studies of so many runs "
        f"(default: {' '.join(map(str, planning.RUNS))})",
    )
    add_device_option(parser)
    parser.add_argument("--output", type=Path, metavar="CSV", help="also store the table")


def run(args: Namespace) -> int:
    if args.repeats < 1:
        raise ValueError("--repeats must be at least 1")
    if not 256 <= args.particles <= 1_000_000:
        raise ValueError("--particles must be from 256 to 1,000,000")
    if not all(0.001 <= timestep <= 0.05 for timestep in args.timesteps or ()):
        raise ValueError("--timesteps must be from 0.001 to 0.05")
    if min(args.planning or [1]) < 1:
        raise ValueError("--planning takes numbers of runs, from 1")
    if args.device == "gpu" and not (card := examine_gpu(Execution())).passed:
        raise ValueError(f"--device gpu, but {card.detail}. {card.remedy}")
    with TemporaryDirectory(prefix="memrods-bench-") as name:
        if args.planning is not None:
            table = planning.planning_table(Path(name), args.planning or planning.RUNS)
            units = planning.UNITS
            print(table.to_string(index=False, float_format="{:.1f}".format))
        elif args.timesteps is None and args.device == "gpu":
            table, units = gpu.gpu_table(Path(name), args.particles, args.repeats), gpu.UNITS
            print(card.detail, gpu.gpu_text(table), sep="\n\n")
        elif args.timesteps is None:
            cases = list(speed.make_cases(Path(name), args.particles, args.only))
            if args.against:
                cases.append(speed.other_release(Path(name), args.against, args.particles))
            speed.measure(cases, args.repeats)
            table, units = report.speed_table(cases), report.UNITS
            print(report.speed_text(table))
            flat = [case for case in cases[:-1] if case.reference and args.against]
            for case in flat[: 1 + ("step" in args.only)]:
                print(report.gain_text(case, cases[-1]))
        else:
            steps = args.timesteps or timesteps.TIMESTEPS
            table = timesteps.timestep_table(
                Path(name), steps, args.repeats, args.duration, args.device or "cpu"
            )
            errors = {f"{name}_error": unit for name, unit in timesteps.UNITS.items()}
            units = {"timestep": "τ0", "blown_up": "runs"} | timesteps.UNITS | errors
            print(timesteps.timestep_text(table))
    if args.output:
        write_table(table, args.output, units, {"repeats": args.repeats})
    return 0
