"""Tells of curved rods that a study leaves with the printed model by default."""

from collections.abc import Iterator

from memrods.workflows.plan.plan import Plan


def notices(plan: Plan) -> Iterator[str]:
    names = {
        name: None
        for case in plan.cases
        for name, rod in case.condition.rods.items()
        if rod.curvature and not ("model" in rod.model_fields_set or rod.k_in_plane or rod.k_arc)
    }
    if names:
        yield (
            f"the rods {', '.join(names)} name no model, and so are `printed` ones, which curl "
            "within the membrane. Write `model: upright` or `arc`, or `printed` to keep them"
        )
