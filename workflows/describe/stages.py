"""Expands `stages`, which start from one another's last state, and the windows of `umbrella`."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, Final, NamedTuple

from memrods.workflows.describe import sweep
from memrods.workflows.describe.config import nearest, validate
from memrods.workflows.describe.simulation import RAMPED
from memrods.workflows.describe.study import Condition, Umbrella, checked_name

_OF_THE_START: Final = "start", "periods", "closed_stripes", "distance", "spring"
_OF_THE_RAMP: Final = "ramp", *(f"initial_{key}" for key in RAMPED)
_OF_A_KINDS_START: Final = (
    *("initial_curvature", "initial_side_curvature"),
    *("patch", "ring", "angle", "positions"),
)
_AT_REST: Final = {"extension": 0.0, "reduced_volume": 0.98}
"""A new membrane has these, so their ramps need no initial value."""
_BEADS_LEEWAY: Final = 0.25
"""In r_rod. Its centre starts 0.35 behind the membrane."""
_ROWS_PER_FRAME: Final = 20


class Stage(NamedTuple):
    point: sweep.Point
    """Its name, and the values that tell it from the other branches of that name."""
    condition: Condition
    parent: "Stage | None" = None


def stages(settings: Mapping[str, Any]) -> list[Stage]:
    """Return the conditions of one point of a sweep, each after the one that it starts from."""
    if not settings.get("stages"):
        condition = _condition(settings, {}, None)
        return _windows(condition, u) if (u := condition.umbrella) else [Stage({}, condition)]
    made: dict[str, list[Stage]] = {}
    for name, after, points, _ in _branches(settings):
        varied = [key for key in points[0] if any(p[key] != points[0][key] for p in points)]
        parents: list[Any] = made.get(after, [None])
        try:
            made[name] = [
                Stage(
                    (parent.point if parent else {}) | {"stage": name} | {k: p[k] for k in varied},
                    _condition(settings, p, parent),
                    parent,
                )
                for parent in parents
                for p in points
            ]
        except ValueError as error:
            raise ValueError(f"stages.{name}: {error}") from None
    return [stage for branches in made.values() for stage in branches]


def count(settings: Mapping[str, Any]) -> int:
    """Return how many conditions `stages` would return, in a fraction of its time."""
    if settings.get("stages"):
        return sum(branches for *_, branches in _branches(settings))
    return validate(Umbrella, u, "umbrella").windows if (u := settings.get("umbrella")) else 1


def refuse_lost_sweep(settings: Mapping[str, Any], point: sweep.Point) -> None:
    """Later stages have the first one's settings, and not the study's."""
    if settings.get("stages"):
        name, _, points, _ = next(_branches(settings))
        if lost := point.keys() & points[0].keys():
            raise ValueError(
                f"sweep.{min(lost)}: the first stage, {name}, sets this key too, so no run would "
                "get the swept values. Give the stage that is meant a list of values instead"
            )


def _branches(settings: Mapping[str, Any]) -> Iterator[tuple[str, str, list[sweep.Point], int]]:
    """Yield each stage's name, the one it follows, its changes, and its number of branches."""
    listed = settings["stages"]
    if not isinstance(listed, dict) or not all(isinstance(s, dict | None) for s in listed.values()):
        raise ValueError("stages: give each a name and its changes, as in `pulled: {tension: 50}`")
    counts: dict[str, int] = {}
    for name, changes in listed.items():
        where, changes = f"stages.{checked_name(name)}", dict(changes or {})
        after = str(changes.pop("after", next(reversed(counts), "")))
        if (counts or after) and after not in counts:
            hint = nearest(after, counts) if counts else "The first stage follows none"
            raise ValueError(f"{where}.after: no earlier stage is named {after!r}. {hint}")
        points = sweep.combinations([changes], settings, where)
        counts[name] = counts.get(after, 1) * len(points)
        if counts[name] > sweep.MAX_CONDITIONS:
            raise ValueError(f"{where}: it has more than {sweep.MAX_CONDITIONS} branches")
        yield name, after, points, counts[name]


def _condition(
    settings: Mapping[str, Any], changes: sweep.Point, parent: Stage | None
) -> Condition:
    own = validate(Condition, _after(parent, changes) if parent else _first(settings, changes))
    reached = (parent.condition.extension if parent else 0) or 0
    beads = 1 + (own.geometry == "vesicle")
    if ((own.initial_extension or 0) - reached) / beads >= _BEADS_LEEWAY:
        raise ValueError(
            f"initial_extension: the membrane starts at an extension of {reached:g}, so the bead "
            "would start beyond it and pull nothing. Leave this key out, or pull that far in an "
            "earlier stage"
        )
    return own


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
    ends |= {f"{owner}.{key}": getattr(kind, key) for owner, kind, key in before.curvatures()}
    for name, kind in before.kinds.items():
        group = kept["rods" if name in before.rods else "inclusions"]
        counted = {"count": before.count(kind)} if group[name].get("positions") else {}
        group[name] = {k: v for k, v in group[name].items() if k not in _OF_A_KINDS_START} | counted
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
