"""`memrods report`: draw a study from its records, and simulate nothing."""

from argparse import ArgumentParser, Namespace

from memrods.workflows.commands.options import add_config_options, load_config
from memrods.workflows.messages import say
from memrods.workflows.plan.ledger import Ledger
from memrods.workflows.plan.planner import make_plan
from memrods.workflows.report.whole import report


def add_arguments(parser: ArgumentParser) -> None:
    add_config_options(parser)


def run(args: Namespace) -> int:
    ledger = Ledger(plan := make_plan(load_config(args)[0]))
    for notice in ledger.check():
        say(plan.results, notice)
    if len(ledger.due()) == len(plan.simulations):
        raise ValueError(f"no run has finished, and {plan.records} has no record of a whole one")
    report(plan)
    print(plan.results / "index.html")
    return 0
