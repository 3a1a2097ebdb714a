# The main job: configuration, simulations, tables, figures.

from memrods.workflows import config as configuration
from memrods.workflows.paper import make_plan, products

try:
    settings, execution = configuration.load(
        workflow.overwrite_configfiles, workflow.config_settings.config
    )
    plan = make_plan(settings)
    outputs = products.outputs(plan)
except (ValueError, OSError) as error:
    raise SystemExit(f"Error in the configuration:\n{error}") from None


include: "simulate.smk"
include: "tables.smk"
include: "products.smk"
include: "paper.smk"
