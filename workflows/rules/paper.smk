# What only the paper's study has.

from memrods.workflows.paper import products


rule scorecard:
    """Judge each claim of the paper, and list the state that each run ends in."""
    input:
        needed(products.needs(plan.runs, plan.runs, products.claim_files())),
    output:
        [f"{plan.results}/{name}" for name in products.SCORECARD_FILES],
    benchmark:
        f"{plan.results}/benchmarks/scorecard.tsv"
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        labels=LABELS,
    shell:
        "{CALL:q} memrods.workflows.paper.claims.scorecard {STUDY:q}"
