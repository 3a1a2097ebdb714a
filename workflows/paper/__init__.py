"""The study of Noguchi and Fournier (2017): its settings, runs, figures and scorecard."""

from memrods.workflows.paper.plan import PaperPlan, make_plan

__all__ = ["PaperPlan", "make_plan"]
