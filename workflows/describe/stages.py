"""Expands `stages`: conditions that start from the last state of an earlier one."""

from collections.abc import Mapping
from typing import Any, Final, NamedTuple

from memrods.workflows.describe import sweep
from memrods.workflows.describe.config import nearest, validate
from memrods.workflows.describe.study import Condition, checked_name

_OF_THE_START: Final = "start", "periods", "closed_stripes", "distance", "spring"
_OF_THE_RAMP: Final = "ramp", "initial_tension"


class Stage(NamedTuple):
    point: sweep.Point
    """Its name, and the values that tell it from the other branches of that name."""
    condition: Condition
    parent: "Stage | None" = None


def stages(settings: Mapping[str, Any]) -> list[Stage]:
    """Return the conditions of one point of a sweep, each after the one that it starts from."""
    if not (listed := settings.get("stages")):
        return [Stage({}, validate(Condition, settings))]
    if not isinstance(listed, dict) or not all(isinstance(s, dict | None) for s in listed.values()):
        raise ValueError("stages: give each a name and its changes, as in `pulled: {tension: 50}`")
    made: dict[str, list[Stage]] = {}
    for name, changes in listed.items():
        where, changes = f"stages.{checked_name(name)}", dict(changes or {})
        after = str(changes.pop("after", next(reversed(made), "")))
        if (made or after) and after not in made:
            hint = nearest(after, made) if made else "The first stage follows none"
            raise ValueError(f"{where}.after: no earlier stage is named {after!r}. {hint}")
        points = sweep.combinations([changes], settings, where)
        varied = [key for key in points[0] if any(p[key] != points[0][key] for p in points)]
        parents: list[Any] = made.get(after, [None])
        if len(parents) * len(points) > sweep.MAX_CONDITIONS:
            raise ValueError(f"{where}: it has more than {sweep.MAX_CONDITIONS} branches")
        try:
            made[name] = [
                Stage(
                    (parent.point if parent else {}) | {"stage": name} | {k: p[k] for k in varied},
                    validate(
                        Condition, _after(parent, p) if parent else sweep.applied(settings, p)
                    ),
                    parent,
                )
                for parent in parents
                for p in points
            ]
        except ValueError as error:
            raise ValueError(f"{where}: {error}") from None
    return [stage for branches in made.values() for stage in branches]


def _after(parent: Stage, changes: sweep.Point) -> dict[str, Any]:
    """Change the settings that `parent` ended with. A ramp starts from its values."""
    before = parent.condition
    if before.start == "pair":
        raise ValueError("no stage can follow a held pair, since it would lose the spring")
    if keys := [key for key in changes if key in _OF_THE_START]:
        raise ValueError(f"{keys[0]} belongs to the first stage: this one starts from another")
    kept = before.model_dump(exclude_unset=True, exclude={*_OF_THE_START, *_OF_THE_RAMP})
    ends: dict[str, Any] = {"tension": before.tension}
    for name, rod in before.rods.items():
        kept["rods"][name].pop("initial_curvature", None)
        ends[f"rods.{name}.curvature"] = rod.curvature
    starts = {
        key.removesuffix(last := key.split(".")[-1]) + f"initial_{last}": value
        for key, value in ends.items()
        if changes.get("ramp") and changes.get(key, value) != value
    }
    return sweep.applied(kept, starts | changes)
