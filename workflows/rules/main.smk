# The main job: configuration, simulations, tables, figures.

from memrods.workflows import config as configuration
from memrods.workflows.planning import plan_study

try:
    settings, execution = configuration.load(
        workflow.overwrite_configfiles, workflow.config_settings.config
    )
    plan, outputs = plan_study(settings)
except (ValueError, OSError) as error:
    raise SystemExit(f"Error in the configuration:\n{error}") from None


include: "simulate.smk"
include: "tables.smk"
include: "products.smk"
include: outputs.rules
