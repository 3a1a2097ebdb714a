"""Stored tables: a plain CSV file, with its units and format version in a JSON file beside it."""

import json
import re
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from memrods.analysis.atomic import replacing

TABLE_VERSION = 2
"""Version 2 puts an apostrophe before text that a spreadsheet would run as a formula."""
_FORMULA = re.compile(r"(?![-+]?[\d.]+([eE][-+]?\d+)?$)\s*[-+=@\t\r']")


def sidecar_path(path: str | PathLike[str]) -> Path:
    """Return the file that describes a table: `a.csv.json` for `a.csv`."""
    return Path(f"{Path(path)}.json")


def write_table(
    frame: pd.DataFrame,
    path: str | PathLike[str],
    units: Mapping[str, str],
    metadata: Mapping[str, Any] | None = None,
) -> None:
    """Write `frame` without its index. Columns absent from `units` are pure numbers or text."""
    text_columns = [name for name in frame if pd.api.types.is_string_dtype(frame[name].dropna())]
    description = {
        "format": "memrods-table",
        "version": TABLE_VERSION,
        "units": {name: units.get(name, "") for name in frame.columns},
        "text_columns": text_columns,
        "metadata": dict(metadata or {}),
    }
    text = _as_json(description)
    with replacing(Path(path)) as table, replacing(sidecar_path(path)) as sidecar:
        # "nan", unlike an empty cell, is a number to every reader.
        cells = frame.copy()
        for name in map(str, text_columns):
            cells[name] = cells[name].astype(object).fillna("").map(_guarded)
        cells.rename(columns=_guarded).to_csv(table, index=False, lineterminator="\n", na_rep="nan")
        sidecar.write_text(text, encoding="utf-8")


def _guarded(text: Any) -> Any:
    return f"'{text}" if isinstance(text, str) and _FORMULA.match(text) else text


def converted(
    frame: pd.DataFrame, units: Mapping[str, str], equivalents: Mapping[str, tuple[float, str]]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """Return the table and its units, with each of `equivalents` as so many of another unit."""
    numbers = frame.select_dtypes("number").columns
    changes = {name: equivalents[units[name]] for name in numbers if units.get(name) in equivalents}
    # A setting went through nine digits on its way into the paper's units.
    columns = {
        name: (frame[name] * factor).map(lambda value: float(f"{value:.7g}"))
        for name, (factor, _) in changes.items()
    }
    return frame.assign(**columns), {**units, **{name: new for name, (_, new) in changes.items()}}


def annotate(path: str | PathLike[str], metadata: Mapping[str, Any]) -> None:
    """Add to a stored table's metadata."""
    description = _read_description(sidecar_path(path))
    description["metadata"] |= metadata
    with replacing(sidecar_path(path)) as sidecar:
        sidecar.write_text(_as_json(description), encoding="utf-8")


def read_table(path: str | PathLike[str]) -> pd.DataFrame:
    """Read a table. Its `attrs` hold `units` and `metadata`, empty if the JSON file is missing."""
    description = _read_description(sidecar_path(path))
    # Labels such as "NA", "None" and "0" stay text.
    texts, is_guarded = description.get("text_columns", []), description.get("version", 1) > 1
    text = dict.fromkeys(map(_guarded, texts) if is_guarded else texts, str)
    try:
        frame = pd.read_csv(path, dtype=text, keep_default_na=False, na_values=["", "nan"])
    except pd.errors.EmptyDataError:
        frame = pd.DataFrame()
    if is_guarded:
        frame = frame.rename(columns=lambda name: name.removeprefix("'"))
        for name in frame.columns.intersection(texts):
            frame[name] = frame[name].str.removeprefix("'")
    frame.attrs = {key: description.get(key, {}) for key in ("units", "metadata")}
    return frame


def _read_description(path: Path) -> dict[str, Any]:
    if not path.exists():
        return {}
    try:
        description: dict[str, Any] = json.loads(path.read_bytes())
        version = int(description["version"])
    except (ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path} does not describe a memrods table: {error}") from error
    if version > TABLE_VERSION:
        raise ValueError(
            f"{path} has table format version {version}, and this memrods reads up to "
            f"{TABLE_VERSION}. Upgrade memrods."
        )
    return description


def _as_json(description: Mapping[str, Any]) -> str:
    return json.dumps(description, indent=1, ensure_ascii=False, default=_plain) + "\n"


def _plain(value: Any) -> Any:
    """Turn numpy values and paths into what JSON can hold."""
    if isinstance(value, PathLike):
        return str(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"table metadata cannot hold a {type(value).__name__}")
