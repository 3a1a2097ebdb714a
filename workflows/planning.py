"""Tells a user's own study from the paper's, and plans either."""

from collections.abc import Mapping
from typing import Any

from memrods.workflows import paper, study
from memrods.workflows.outputs import Outputs
from memrods.workflows.paper import products as paper_products
from memrods.workflows.plan import Plan
from memrods.workflows.study import products as study_products


def plan_study(settings: Mapping[str, Any]) -> tuple[Plan, Outputs]:
    if study.is_own_study(settings):
        own = study.make_plan(settings)
        return own, study_products.outputs(own)
    papers = paper.make_plan(settings)
    return papers, paper_products.outputs(papers)
