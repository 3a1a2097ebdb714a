# snakemake --cores N [--config scale=quick|desk|paper]
# Settings come from config.yaml, if there is one, or from `--config file=study.yaml`.

from memrods.workflows.resources import MAIN_RULES


include: MAIN_RULES


# An included file cannot set this.
workflow.default_target = "all"
