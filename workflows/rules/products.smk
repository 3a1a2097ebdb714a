# The figures, movies and page that `outputs` lists, whatever study they belong to.

import subprocess

FIGURE_SUFFIXES = "png", "pdf", "csv", "csv.json"
# Not a parameter of the jobs: each is rerun when its own runs change, not when any setting does.
STUDY = outputs.settings
# What was made without some failed runs is made again, also once those are gone from the study.
SALVAGED = plan.salvage_mark.stat().st_mtime_ns if plan.salvage_mark.exists() else ""
LABELS = f"{outputs.labels}{SALVAGED}"


onerror:
    if set(workflow.dag_settings.targets or ["all"]) & {"all", "page", "figures"}:
        subprocess.run([*CALL, "memrods.workflows.salvage", STUDY])


def needed(needs):
    return [*map(run_table, needs.measured), *map(finished, needs.finished), *needs.files]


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
        [figure_file(name, suffix) for name in outputs.figures for suffix in FIGURE_SUFFIXES],


rule movies:
    input:
        [movie_file(name) for name in outputs.movies],


rule figure:
    """Draw one figure, as PNG and PDF, with its table."""
    input:
        lambda wildcards: needed(outputs.figures[wildcards.figure]),
    output:
        [figure_file("{figure}", suffix) for suffix in FIGURE_SUFFIXES],
    benchmark:
        f"{plan.results}/benchmarks/{{figure}}.tsv"
    wildcard_constraints:
        figure="|".join(outputs.figures),
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        labels=LABELS,
    shell:
        "{CALL:q} {outputs.package}.figures {STUDY:q} {wildcards.figure}"


rule movie:
    input:
        lambda wildcards: needed(outputs.movies[wildcards.movie]),
    output:
        movie_file("{movie}"),
    benchmark:
        f"{plan.results}/benchmarks/{{movie}}.tsv"
    wildcard_constraints:
        # Without any movie, the pattern matches nothing.
        movie="|".join(map(re.escape, outputs.movies)) or "(?!)",
    resources:
        mem_mb=2000,
        runtime=60,
    shell:
        "{CALL:q} {outputs.package}.movies {STUDY:q} {wildcards.movie}"


rule page:
    input:
        rules.figures.input,
        rules.movies.input,
        needed(outputs.page),
        [run_snapshot(name) for name in outputs.page.measured],
    output:
        f"{plan.results}/index.html",
    benchmark:
        f"{plan.results}/benchmarks/page.tsv"
    params:
        study=STUDY,
        labels=LABELS,
    shell:
        "{CALL:q} {outputs.package}.page {params.study:q}"


rule all:
    """Make everything."""
    default_target: True
    input:
        # The page's inputs too, or Snakemake would not replace one that has been deleted.
        rules.page.input,
        rules.page.output,
