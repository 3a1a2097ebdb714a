# Builds and runs the simulations of `plan`, as `execution` says.

import atexit
import re

from memrods.workflows.run.job import write_inputs
from memrods.workflows.plan.scheduling import Schedule

try:
    schedule = Schedule(plan, execution, in_charge=workflow.is_main_process)
except (ValueError, OSError) as error:
    raise SystemExit(f"Error: {error}") from None

finished = schedule.finished
RUN_NAMES = "|".join(map(re.escape, plan.simulations))

# A dry run lists so many jobs that the estimate scrolls away.
atexit.register(lambda: workflow.dryrun and schedule.show_cost())


onstart:
    schedule.take_charge()


localrules:
    decks,
    runs,


# Snakemake deletes a job's outputs, so neither the deck nor the results are among them.
rule simulate:
    """Build one run folder and simulate it, continuing from its last checkpoint."""
    input:
        lambda wildcards: schedule.inputs(wildcards.name),
    output:
        finished("{name}"),
    wildcard_constraints:
        name=RUN_NAMES,
    priority: lambda wildcards: schedule.priority(wildcards.name)
    threads: lambda wildcards: schedule.ranks(wildcards.name)
    resources:
        tasks=lambda wildcards: schedule.ranks(wildcards.name),
        cpus_per_task=1,
        mpi=lambda wildcards: "mpirun" if schedule.ranks(wildcards.name) > 1 else None,
        mem_mb_per_cpu=lambda wildcards: schedule.megabytes_per_rank(wildcards.name),
        runtime=lambda wildcards: schedule.minutes(wildcards.name),
    params:
        # Snakemake does not track a parameter that depends on threads: a new launcher reruns nothing.
        command=lambda wildcards, threads, resources: schedule.command(
            wildcards.name, threads if workflow.is_main_process else resources.tasks
        ),
    shell:
        "exec {params.command}"


rule decks:
    """Write the run folders without simulating, so that the decks can be edited first."""
    run:
        write_inputs(schedule.ledger, plan.simulations)


rule runs:
    """Simulate everything, and analyse nothing."""
    input:
        schedule.simulated(*plan.simulations),
