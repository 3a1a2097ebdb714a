"""The steps from each format of the paper's configuration to the next.

The keys of a user's own study are the same in all formats.
"""

from collections.abc import Mapping
from typing import Any, Final

from memrods.workflows.settings.validation import merged

Settings = dict[str, Any]


def _name_printed_rods(settings: Settings) -> Settings:
    return merged({"model": "printed", "flat": {"piston_mass": 100.0}}, settings)


def _respell_flat_sheets(settings: Settings) -> Settings:
    """Rename `portraits`, and say that weighted rods start from an open patch of stripes."""
    if not isinstance(flat := settings.get("flat", {}), Mapping):
        return settings
    flat = {"pictures" if key == "portraits" else key: value for key, value in flat.items()}
    if flat.get("closed_stripes") is None:
        flat["closed_stripes"] = not settings.get("weighted", settings.get("model") == "arc")
    return settings | {"flat": flat}


_STEPS: Final = {2: _name_printed_rods, 3: _respell_flat_sheets}
"""By the format that each step starts from."""


def upgraded(settings: Settings, version: int) -> Settings:
    for start, step in _STEPS.items():
        if version <= start:
            settings = step(settings)
    return settings
