"""All that a user should hear about a plan before it runs."""

from collections.abc import Iterable, Iterator

from memrods.workflows.plan import curling, heating, jumps, tether_room
from memrods.workflows.plan.plan import Plan

_MOST_TWINS = 5


def advice(plan: Plan, names: Iterable[str]) -> Iterator[str]:
    yield from curling.notices(plan)
    for kept, other in plan.twins[:_MOST_TWINS]:
        yield f"'{other}' has the same physics as '{kept}', and so is run and shown as that one"
    if (more := len(plan.twins) - _MOST_TWINS) > 0:
        yield f"the same holds for {more} more conditions"
    yield from jumps.notices(plan)
    yield from tether_room.warnings(plan)
    yield from heating.warnings(plan, names)
