"""The name of a run, from which its folder and its seed follow. No released name may change."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any, Final

from memrods.workflows.describe.study import FOR_PICTURES, Condition, Role
from memrods.workflows.experiments.inclusions import PAPERS_FACTOR
from memrods.workflows.settings import model

_CURVATURES_IN_NAME: Final = 4
_UNNAMED_PAIR: Final = {"stiffening": 4.0, "c_bd_factor": 2.0, "weighted": True}
_UNNAMED: Final = {"k_in_plane": 0, "k_arc": 0, "tilt_correction": 0}
"""Keys that came later are left out of a name at the value that earlier runs had."""
_UNNAMED_WITH_ROLE: Final = _UNNAMED | {"k_angle": model.PAPERS_K_ANGLE, "c_bd": model.C_BD}


def label(condition: Condition, role: Role) -> str:
    """Only the physics is in a name, so that a wider sweep or a renamed rod reruns nothing."""
    if role.experiment:
        head = f"{role.experiment}/{role.variant.removesuffix(FOR_PICTURES)}"
        numbers = {"cr": role.ratio, "g": role.tension}
    else:
        tension = condition.tension if condition.applies("tension") else None
        head, numbers = condition.geometry, {"R": condition.radius, "g": tension}
    parts = [head, f"n{condition.particles}"]
    parts += [f"{key}{value:g}" for key, value in numbers.items() if value is not None]
    curvatures = [f"{rod.curvature:g}" for rod in condition.rods.values() if condition.count(rod)]
    if curvatures and not role.experiment:
        parts.append("c" + "_".join(curvatures[:_CURVATURES_IN_NAME]))
    return "-".join(parts)


def as_in_paper(fields: dict[str, Any], role: Role) -> dict[str, Any]:
    """Round and spell the fields as a run with a role has always had them."""
    rods = [dict(rod) for rod in fields["rods"]]
    if role.ratio is not None:
        rods[1]["curvature"] = 0 - role.ratio * rods[0]["curvature"]
    geometry = {k: round(v) if k == "length" else v for k, v in fields["geometry"].items()}
    fields = fields | {"rods": rods, "geometry": geometry}
    return {key: value for key, value in fields.items() if value not in ([], {"kind": "flat"})}


def identity(fields: dict[str, Any], role: Role, seed: int, parent_steps: int | None) -> str:
    """Return a digest of `fields`, without the values that names leave out."""
    return digest([_named(fields, role), seed, parent_steps])[:6]


def _named(fields: dict[str, Any], role: Role) -> dict[str, Any]:
    unnamed = _UNNAMED_WITH_ROLE if role.experiment else _UNNAMED
    named = _without(fields, unnamed)
    if rods := [_without(rod, unnamed) for rod in named.get("rods", ())]:
        named["rods"] = [
            _without(rod, {"weighted": True} if "k_angle" in rod else _UNNAMED_PAIR) for rod in rods
        ]
    if kinds := named.get("inclusions"):
        named["inclusions"] = [_without(kind, {"c_bd_factor": PAPERS_FACTOR}) for kind in kinds]
    return named


def _without(fields: dict[str, Any], values: Mapping[str, object]) -> dict[str, Any]:
    return {key: v for key, v in fields.items() if key not in values or values[key] != v}


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
