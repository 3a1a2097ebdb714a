# The main job: configuration, simulations, tables, figures.

from memrods.workflows.describe import config as configuration
from memrods.workflows.plan.planner import make_plan

try:
    settings, execution = configuration.load(
        workflow.overwrite_configfiles, workflow.config_settings.config
    )
    plan = make_plan(settings)
except (ValueError, OSError) as error:
    raise SystemExit(f"Error in the configuration:\n{error}") from None


include: "simulate.smk"
include: "tables.smk"
include: "products.smk"
