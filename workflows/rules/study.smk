# What only a user's own study has.

from memrods.workflows.study.products import TABLE_FILES


rule states:
    """List the state that each run ends in, and the constants of the bare membrane."""
    input:
        [run_table(name) for name in plan.simulations],
    output:
        [f"{plan.results}/{name}" for name in TABLE_FILES],
    benchmark:
        f"{plan.results}/benchmarks/states.tsv"
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        labels=LABELS,
    shell:
        "{CALL:q} memrods.workflows.study.tables {STUDY:q}"
