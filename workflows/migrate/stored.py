"""The steps from each format of run folders and records to the next, and their earliest tables."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Final

Step = Callable[[dict[str, Any]], None]


def _name_weighted_rods(simulation: dict[str, Any]) -> None:
    for rod in simulation["rods"]:
        rod.setdefault("weighted", True)


def _name_uncalibrated_constants(simulation: dict[str, Any]) -> None:
    for rod in simulation["rods"]:
        rod.setdefault("k_in_plane", 0.0)
    for kind in simulation.get("inclusions", ()):
        kind.setdefault("c_bd_factor", 2.0)
    if any(simulation.get(key) is not None for key in ("pressure", "reduced_volume")):
        simulation.setdefault("tilt_correction", 0.0)


# Each step changes a run's settings, and stands under the format that it starts from.
_FOLDER_STEPS: Final = {1: _name_weighted_rods, 4: _name_uncalibrated_constants}
_RECORD_STEPS: Final = {2: _name_uncalibrated_constants}


def upgraded_description(data: Any) -> Any:
    """Convert the contents of a run folder's simulation.json."""
    return _upgraded(data, _FOLDER_STEPS)


def upgraded_header(data: Any) -> Any:
    """Convert the contents of a record's record.json."""
    return _upgraded(data, _RECORD_STEPS)


def _upgraded(data: Any, steps: Mapping[int, Step]) -> Any:
    with suppress(AttributeError, KeyError, TypeError):  # validation then names the damage
        for start, step in steps.items():
            if data["format"] <= start:
                step(data["simulation"])
    return data


def deck_variables(folder_format: int) -> dict[str, int]:
    """Return what the plugin must be told about a folder's deck."""
    if folder_format > 4:
        return {}
    # The deck relies on the defaults of the plugin that wrote this restart format.
    return {"memrods_first_format": min(folder_format, 2)}


def table_without_record(path: Path, steps: int) -> Any:
    """Return the table that a release without records made of a trajectory, since deleted."""
    from memrods.analysis.tables import read_table  # planning does without pandas

    table = read_table(path) if path.exists() else None
    return table if table is not None and table["step"].iloc[-1] == steps else None


def runs_in_unstamped(table: Any) -> set[str]:
    """A table without `made_from` only lists its runs."""
    return set(table.attrs["metadata"].get("runs", table.get("run", ())))
