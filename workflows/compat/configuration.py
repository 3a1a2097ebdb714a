"""What the paper's scales meant in earlier configurations. A study's keys have never changed."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from memrods.workflows.settings.model import PISTON_MASS
from memrods.workflows.settings.quantities import DEFAULT_SCALE
from memrods.workflows.settings.validation import merged
from memrods.workflows.settings.yaml_text import read_yaml


def spelt_out(settings: dict[str, Any], version: int) -> dict[str, Any]:
    if version >= 3:
        return settings
    if settings.get("scale", DEFAULT_SCALE) == "quick":
        for later in range(version, 3):
            quick = read_yaml(Path(__file__).with_name(f"quick_of_format_{later}.yaml"))
            settings = merged(quick, with_present_keys(settings))
    return merged({"model": "printed", "flat": {"piston_mass": PISTON_MASS}}, settings)


def with_present_keys(settings: Mapping[str, Any]) -> dict[str, Any]:
    if not isinstance(flat := settings.get("flat"), Mapping):
        return dict(settings)
    return {**settings, "flat": {"pictures" if k == "portraits" else k: v for k, v in flat.items()}}
