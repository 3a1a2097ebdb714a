"""Run folders and tables of earlier formats."""

from contextlib import suppress
from pathlib import Path
from typing import Any


def present_description(data: Any) -> Any:
    """Complete the simulation.json of a run folder of an earlier format."""
    with suppress(AttributeError, KeyError, TypeError):  # validation names the damage
        for rod in data["simulation"]["rods"] if data["format"] == 1 else ():
            rod.setdefault("weighted", True)
        if data["format"] < 5:
            _spell_out_earlier_defaults(data["simulation"])
    return data


def present_record(data: Any) -> Any:
    """Complete the record.json of a record of an earlier format."""
    with suppress(AttributeError, KeyError, TypeError):
        if data["format"] < 3:
            _spell_out_earlier_defaults(data["simulation"])
    return data


def _spell_out_earlier_defaults(simulation: dict[str, Any]) -> None:
    for rod in simulation["rods"]:
        rod.setdefault("k_in_plane", 0.0)
    for kind in simulation.get("inclusions", ()):
        kind.setdefault("c_bd_factor", 2.0)
    if any(simulation.get(key) is not None for key in ("pressure", "reduced_volume")):
        simulation.setdefault("tilt_correction", 0.0)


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
