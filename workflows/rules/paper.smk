# The paper's figures and movies, the scorecard, and the page that shows them.

from memrods.workflows.paper import products
from memrods.workflows.paper.products import needs_frames

FIGURES = products.available(products.FIGURES, plan.runs)
MOVIES = products.available(products.MOVIES, plan.runs)
FIGURE_SUFFIXES = "png", "pdf", "csv", "csv.json"
# Not a parameter of the jobs: each is rerun when its own runs change, not when any setting does.
STUDY = plan.study.model_dump_json()


def measured(runs):
    needed = products.with_clocks(runs, plan.runs)
    return [(run_table if needs_frames(run) else finished)(run.name) for run in needed]


def figure_file(name, suffix):
    return f"{plan.results}/figures/{name}.{suffix}"


def movie_file(name):
    return f"{plan.results}/movies/{name}.mp4"


localrules:
    all,
    figures,
    movies,
    tables,
    page,


rule figures:
    input:
        [figure_file(name, suffix) for name in FIGURES for suffix in FIGURE_SUFFIXES],


rule movies:
    input:
        [movie_file(name) for name in MOVIES],


rule figure:
    """Draw one figure, as PNG and PDF, with its table."""
    input:
        lambda wildcards: measured(FIGURES[wildcards.figure].runs(plan.runs)),
        lambda wildcards: FIGURES[wildcards.figure].style_files(),
    output:
        [figure_file("{figure}", suffix) for suffix in FIGURE_SUFFIXES],
    benchmark:
        f"{plan.results}/benchmarks/{{figure}}.tsv"
    wildcard_constraints:
        figure="|".join(FIGURES),
    resources:
        mem_mb=2000,
        runtime=60,
    shell:
        "{CALL:q} memrods.workflows.paper.figures {STUDY:q} {wildcards.figure}"


rule movie:
    input:
        lambda wildcards: measured(MOVIES[wildcards.movie].runs(plan.runs)),
    output:
        movie_file("{movie}"),
    benchmark:
        f"{plan.results}/benchmarks/{{movie}}.tsv"
    wildcard_constraints:
        movie="|".join(products.MOVIES),
    resources:
        mem_mb=2000,
        runtime=60,
    shell:
        "{CALL:q} memrods.workflows.paper.movies {STUDY:q} {wildcards.movie}"


rule scorecard:
    """Judge each claim of the paper, and list the state that each run ends in."""
    input:
        measured(plan.runs),
        products.claim_files(),
    output:
        f"{plan.results}/scorecard.json",
        f"{plan.results}/tables/states.csv",
        f"{plan.results}/tables/states.csv.json",
    benchmark:
        f"{plan.results}/benchmarks/scorecard.tsv"
    resources:
        mem_mb=2000,
        runtime=60,
    shell:
        "{CALL:q} memrods.workflows.paper.claims.scorecard {STUDY:q}"


rule page:
    input:
        rules.figures.input,
        rules.movies.input,
        rules.scorecard.output,
        [run_snapshot(run.name) for run in plan.runs if needs_frames(run)],
        products.PAGE_TEMPLATE,
    output:
        f"{plan.results}/index.html",
    benchmark:
        f"{plan.results}/benchmarks/page.tsv"
    params:
        study=STUDY,
    shell:
        "{CALL:q} memrods.workflows.paper.page {params.study:q}"


rule all:
    """Make everything."""
    default_target: True
    input:
        # The page's inputs too, or Snakemake would not replace one that has been deleted.
        rules.page.input,
        rules.page.output,
