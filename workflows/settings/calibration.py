"""Reads and interpolates the small tables in which calibrations are kept."""

import csv
from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from pathlib import Path


@cache
def rows_of(path: Path) -> list[dict[str, float]]:
    with path.open() as file:
        return [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(file)]


def interpolated(x: float, points: Iterable[tuple[float, float]]) -> float:
    """Join the points by lines, and go on along the outermost. Planning does without NumPy."""
    *inner, last = pairwise(sorted(points))
    (x0, y0), (x1, y1) = next((line for line in inner if x <= line[1][0]), last)
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
