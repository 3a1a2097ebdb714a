"""Expands `stages`, which start from one another's last state, and the windows of `umbrella`."""

import re
from collections.abc import Mapping
from typing import Any, Final, NamedTuple

from memrods.workflows.describe import sweep
from memrods.workflows.describe.config import nearest, validate
from memrods.workflows.describe.simulation import RAMPED
from memrods.workflows.describe.study import Condition, Umbrella, checked_name

_OF_THE_START: Final = "start", "periods", "closed_stripes", "distance", "spring"
_OF_THE_RAMP: Final = "ramp", *(f"initial_{key}" for key in RAMPED)
_OF_A_RODS_START: Final = "initial_curvature", "patch", "ring", "angle", "positions"
_AT_REST: Final = {"extension": 0.0, "reduced_volume": 0.98}
"""A new membrane has these, so their ramps need no initial value."""
_ROWS_PER_FRAME: Final = 20


class Stage(NamedTuple):
    point: sweep.Point
    """Its name, and the values that tell it from the other branches of that name."""
    condition: Condition
    parent: "Stage | None" = None


def stages(settings: Mapping[str, Any]) -> list[Stage]:
    """Return the conditions of one point of a sweep, each after the one that it starts from."""
    if not (listed := settings.get("stages")):
        condition = validate(Condition, _first(settings, {}))
        return _windows(condition, u) if (u := condition.umbrella) else [Stage({}, condition)]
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
                    validate(Condition, _after(parent, p) if parent else _first(settings, p)),
                    parent,
                )
                for parent in parents
                for p in points
            ]
        except ValueError as error:
            raise ValueError(f"{where}: {error}") from None
    return [stage for branches in made.values() for stage in branches]


def _first(settings: Mapping[str, Any], changes: sweep.Point) -> dict[str, Any]:
    own = sweep.applied(settings, changes)
    ramped = (key for key in _AT_REST if own.get("ramp") and own.get(key) is not None)
    return {f"initial_{key}": _AT_REST[key] for key in ramped} | own


def _after(parent: Stage, changes: sweep.Point) -> dict[str, Any]:
    """Change the settings that `parent` ended with. A ramp starts from its values."""
    before = parent.condition
    if before.start == "pair":
        raise ValueError("no stage can follow a held pair, since it would lose the spring")
    if keys := [key for key in changes if key in _OF_THE_START]:
        raise ValueError(f"{keys[0]} belongs to the first stage: this one starts from another")
    kept = before.model_dump(exclude_unset=True, exclude={*_OF_THE_START, *_OF_THE_RAMP})
    ends = {key: v for key in RAMPED if (v := getattr(before, key)) is not None}
    ends = {"pressure": 0.0} | _AT_REST | ends
    for name, rod in before.rods.items():
        own = {k: v for k, v in kept["rods"][name].items() if k not in _OF_A_RODS_START}
        kept["rods"][name] = own | ({"count": before.count(rod)} if rod.positions else {})
        ends[f"rods.{name}.curvature"] = rod.curvature
    changed = {key: end for key, end in ends.items() if changes.get(key) not in (None, end)}
    if not changes.get("ramp"):
        if sudden := changed.keys() & _AT_REST.keys():
            raise ValueError(f"{min(sudden)} needs a ramp, or the first step tears the membrane")
        return sweep.applied(kept, changes)
    starts = {re.sub(r"(\w+)$", r"initial_\1", key): end for key, end in changed.items()}
    return sweep.applied(kept, starts | changes)


def _windows(whole: Condition, umbrella: Umbrella) -> list[Stage]:
    spacing = (umbrella.last - umbrella.first) / (umbrella.windows - 1)
    # Each window's distances then spread over half the way to the next.
    own = {"start": "pair", "spring": whole.spring or round(4 / spacing**2, 6)}
    if "rows_per_frame" not in whole.model_fields_set:
        own["rows_per_frame"] = _ROWS_PER_FRAME
    points = [{"distance": round(umbrella.first + k * spacing, 6)} for k in range(umbrella.windows)]
    return [Stage(point, whole.model_copy(update=own | point)) for point in points]
