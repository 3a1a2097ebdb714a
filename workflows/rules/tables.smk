# A table and a snapshot for each simulation of `plan`, whatever study it belongs to.

import sys


def run_table(name):
    return str(plan.table(name))


def run_snapshot(name):
    return f"{plan.results}/snapshots/{name}.png"


# Each analysis job has one core. Threads in numpy would only take time from the simulations.
ONE_THREAD = ["env", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1"]
CALL = [*ONE_THREAD, sys.executable, "-m", "memrods.workflows.short_job"]


rule measure:
    """Read a trajectory once, for every observable, and draw its last state."""
    input:
        finished("{name}"),
    output:
        table=run_table("{name}"),
        units=run_table("{name}") + ".json",
        snapshot=run_snapshot("{name}"),
    benchmark:
        f"{plan.results}/benchmarks/measure/{{name}}.tsv"
    wildcard_constraints:
        name=RUN_NAMES,
    resources:
        mem_mb=lambda wildcards: 1000 + plan.simulations[wildcards.name].particles // 500,
        runtime=240,
    params:
        # Raise this when an observable changes, and stored tables are measured again.
        revision=4,
        folder=lambda wildcards: str(plan.folder(wildcards.name)),
    shell:
        "{CALL:q} memrods.workflows.measure {params.folder:q} {output.table:q} {output.snapshot:q}"


rule tables:
    """Simulate and measure every run, and draw no figure."""
    input:
        [run_table(name) for name in plan.simulations],
