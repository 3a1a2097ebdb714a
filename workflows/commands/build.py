"""`memrods build`: write run folders without simulating."""

from argparse import ArgumentParser, Namespace
from fnmatch import fnmatchcase

from memrods.workflows.commands.options import add_config_options, load_config
from memrods.workflows.config import nearest
from memrods.workflows.cost import PARTICLE_STEPS_PER_SECOND, duration_text, estimate, size_text
from memrods.workflows.job import write_inputs
from memrods.workflows.messages import say
from memrods.workflows.planning import plan_study
from memrods.workflows.workload import cost_report, due_runs, rate_for


def add_arguments(parser: ArgumentParser) -> None:
    add_config_options(parser)
    parser.add_argument(
        "--only", nargs="+", metavar="NAME", help="these runs only; * and ? match as in a shell"
    )
    parser.add_argument(
        "--list", action="store_true", help="write nothing; list the runs and their costs"
    )


def run(args: Namespace) -> int:
    settings, execution = load_config(args)
    plan, _ = plan_study(settings)
    patterns = args.only or ["*"]
    for pattern in patterns:
        if not any(fnmatchcase(name, pattern) for name in plan.simulations):
            raise ValueError(f"no run is named {pattern!r}. {nearest(pattern, plan.simulations)}")
    names = [name for name in plan.simulations if any(fnmatchcase(name, p) for p in patterns)]
    if not args.list:
        write_inputs(plan, names)
        return 0
    due = due_runs(plan)
    rate = rate_for(plan, due, execution)
    width = max(map(len, names))
    print(f"{'run':{width}}  particles          steps   core time       disk  state")
    for name in names:
        simulation = plan.simulations[name]
        cost = estimate(simulation, rate=rate or PARTICLE_STEPS_PER_SECOND)
        print(
            f"{name:{width}} {simulation.particles:10,} {simulation.steps:14,} "
            f"{duration_text(cost.core_seconds):>11} {size_text(cost.disk_bytes):>10}  "
            f"{'due' if name in due else 'finished'}"
        )
    for line in cost_report(plan, due, rate):
        say("Cost estimate", line)
    return 0
