"""Reads the positions and angles of rods from a CSV file, as people and spreadsheets write it."""

import csv
import math
import re
import statistics
from functools import cache
from pathlib import Path
from typing import Final, NamedTuple

from memrods.workflows.settings.frozen_files import source_of
from memrods.workflows.settings.laboratory import Laboratory
from memrods.workflows.settings.yaml_text import MAX_BYTES, read_text, scalar

MAX_RODS: Final = 2000
_COLUMNS: Final = {"x": "r_rod", "y": "r_rod", "angle": "degree"}
_LONGEST_HEADING: Final = 60
_HEADING = re.compile(r"(x|y|angle)\s*(?:[(\[_/]\s*([^)\]]+?)\s*[)\]]?)?", re.IGNORECASE)
_COMMENT = re.compile(r"\s*#(?!N/A|[A-Z/0]+[!?])")  # and not a spreadsheet's #REF!
_SUMMARY = re.compile(
    r"(grand |sub-?)?(totals?|totale|sums?|summe|somme|gesamt|ergebnis|means?|averages?|avg|"
    r"mittelwert|moyenne|median|stdev|count|Σ)( rods)?:?",
    re.IGNORECASE,
)
_SPREAD = re.compile(r"(std|sd|sem):?", re.IGNORECASE)
"""These may be the name of a rod too, so the numbers in the row decide."""

Pose = tuple[float, float, float]


class Placement(NamedTuple):
    poses: tuple[Pose, ...]
    """x and y in r_rod, and the angle in degrees, of each rod."""
    skipped: tuple[int, ...]
    """The lines that have all the numbers of a rod, and were taken for comments or summaries."""


def read_placement(path: Path, laboratory: Laboratory) -> Placement:
    if not source_of(path).is_file():
        raise ValueError(f"there is no file {path}")
    return _parse(read_text(path), path, laboratory)


@cache
def _parse(text: str, path: Path, laboratory: Laboratory) -> Placement:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    lines = text.splitlines()
    start, delimiter, columns = _header(lines, path)
    width = len(_cells(lines[start].lstrip("# "), delimiter))
    # Where no row begins with a plain number, "#2" is a name, and not a rod that is switched off.
    is_numbered = any(re.match(r"\s*[-+−]?[\d.]", line) for line in lines[start + 1 :])
    has_names = not is_numbered and all(place for place, _ in columns.values())

    def pose_in(cells: list[str]) -> Pose:
        if any(cells[width:]):
            raise ValueError("it has more cells than the header. Write decimals with a point")
        x, y, angle = (
            _value("".join(cells[place : place + 1]), name, unit, delimiter, laboratory)
            for name, (place, unit) in columns.items()
        )
        return x, y, angle

    poses: list[Pose] = []
    skipped: list[int] = []
    for number, line in enumerate(lines[start + 1 :], start=start + 2):
        is_comment = _COMMENT.match(line) and not (has_names and re.match(r"\s*#\d", line))
        if not any(cells := _cells(line.lstrip("# ") if is_comment else line, delimiter)):
            continue
        is_aside = is_comment or any(map(_SUMMARY.fullmatch, cells))
        may_be_spread = any(map(_SPREAD.fullmatch, cells))
        try:
            pose = pose_in(cells)
        except ValueError as error:
            if is_aside or (may_be_spread and len(poses) > 1):
                continue
            raise ValueError(f"{path}, line {number}: {error}") from None
        if is_aside or (may_be_spread and _is_spread(pose, poses)):
            skipped.append(number)
        elif len(poses) == MAX_RODS:
            raise ValueError(f"{path} has more than the limit of {MAX_RODS:,} rods")
        else:
            poses.append(pose)
    if not poses:
        raise ValueError(f"{path} needs from 1 to {MAX_RODS:,} rods, and has 0")
    return Placement(tuple(poses), tuple(skipped))


def _is_spread(row: Pose, above: list[Pose]) -> bool:
    """Say whether the row has the standard deviation or standard error of the rods above it."""
    if (count := len(above)) < 2:
        return False
    deviations = [statistics.stdev(column) for column in zip(*above, strict=True)]
    return any(
        all(
            math.isclose(a, factor * b, rel_tol=0.05, abs_tol=0.05)
            for a, b in zip(row, deviations, strict=True)
        )
        for factor in (1, math.sqrt(1 - 1 / count), 1 / math.sqrt(count))
    )


def _cells(line: str, delimiter: str) -> list[str]:
    (cells,) = csv.reader([line.strip(" ") or " "], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip() for cell in cells]


def _header(lines: list[str], path: Path) -> tuple[int, str, dict[str, tuple[int, str]]]:
    """Return its line, the delimiter, and the place and unit of each column."""
    for start, line in enumerate(lines):
        for delimiter in ",;\t| ":
            cells = _cells(line.lstrip("# "), delimiter)
            headings = (cell if len(cell) <= _LONGEST_HEADING else "" for cell in cells)
            matches = enumerate(map(_HEADING.fullmatch, headings))
            found = [
                (match[1].lower(), (place, match[2] or "")) for place, match in matches if match
            ]
            if sorted(name for name, _ in found) == sorted(_COLUMNS):
                return start, delimiter, {name: dict(found)[name] for name in _COLUMNS}
    raise ValueError(f"{path} needs a header that names the columns x, y and angle, once each")


def _value(cell: str, name: str, unit: str, delimiter: str, laboratory: Laboratory) -> float:
    if not cell:
        raise ValueError(f"{name} is missing")
    text = cell if delimiter == "," else cell.replace(",", ".")
    if not isinstance(value := scalar(text), int | float) or isinstance(value, bool):
        return laboratory.number(text, _COLUMNS[name])
    if not math.isfinite(value):
        raise ValueError(f"{name} is {cell}")
    return laboratory.number(f"{text} {unit}", _COLUMNS[name]) if unit else float(value)
