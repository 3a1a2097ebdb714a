"""A user's own study, from one YAML file: its settings, runs, tables, figures and page."""

from memrods.workflows.study.plan import StudyPlan, is_own_study, make_plan

__all__ = ["StudyPlan", "is_own_study", "make_plan"]
