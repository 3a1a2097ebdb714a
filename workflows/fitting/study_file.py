"""Writes the study that simulates a fitted protein on the tubes of its data."""

import json
import math
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Final, NamedTuple

import numpy as np
import pandas as pd

from memrods import theory
from memrods.analysis.estimators.rod_fit import RodFit
from memrods.analysis.figures.assay import by_coverage
from memrods.analysis.units import AREA, from_paper
from memrods.workflows.features.sorting.hard_rods import USUAL_KAPPA
from memrods.workflows.features.sorting.rows import needs_sheet
from memrods.workflows.settings import model
from memrods.workflows.settings.laboratory import PROTEIN_LENGTH, Laboratory

_MOST_RADII: Final = 6
_RADII: Final = 6, 150
"""In nm. The model's tubes cannot be narrower, and wider ones cost much and sort little."""
_PARTICLES: Final = 2000
_STIFFNESS, _KAPPA = (0.05, 10), (10, 60)
_SETTINGS: Final = f"""\
particles: {_PARTICLES}
duration: 10
frame_interval: 0.2
friction: 0.1
timestep: 0.02
replicas: 3
"""


class FittedRod(NamedTuple):
    length: float
    radius: float
    stiffness: float


def text(
    data: Path, folder: Path, rod: FittedRod, fit: RodFit, lab: Laboratory, remarks: Sequence[str]
) -> str:
    stiffness, kappa = np.clip(rod.stiffness, *_STIFFNESS), np.clip(fit.kappa.value, *_KAPPA)
    notes = ["A protein that `memrods fit` found, on the tubes of its data.", "", *remarks]
    if (stiffness, kappa) != (rod.stiffness, fit.kappa.value):
        notes.append("The stiffness and kappa below are the nearest that can be simulated.")
    name = re.sub(r"[\W_]+", "-", data.stem)[:30].strip("-") or "assay"
    radius = f"{rod.radius:.1f} nm" if math.isfinite(rod.radius) else "null"
    lines = [
        *(f"# {note}".rstrip() for note in notes),
        "format: 4",
        f"study: {name}-fit",
        f"data: {json.dumps(os.path.relpath(data, folder), ensure_ascii=False)}",
        *[f"temperature: {lab.temperature:g} K"] * (lab.temperature != Laboratory().temperature),
        *[f"membrane: {{kappa: {kappa:.1f}}}"] * int(kappa != USUAL_KAPPA),
        _SETTINGS,
        "rods:",
        f"  fitted: {{protein: {{length: {rod.length:g} nm, radius: {radius}}}, "
        f"stiffness: {stiffness:.3g}}}",
        "",
        "# In the theory, each reservoir gives the coverage of the data's vesicles.",
        "sweep:",
    ]
    for rows in by_coverage(fit.points[fit.points["coverage"] > 0]).values():
        lines += _conditions(rows, fit.rod)
    return "\n".join([*lines, ""])


def _conditions(rows: pd.DataFrame, rod: theory.HardRod) -> Iterator[str]:
    reservoir = float(theory.reservoir_for(rows["coverage"].median(), rod))
    solution = f"rods.fitted.reservoir: {float(f'{100 * min(reservoir, 1e6):.3g}'):.12g}%"
    in_nm = np.clip(PROTEIN_LENGTH * rows["fitted_radius"], *_RADII)
    if len(radii := _rounded(in_nm)) > _MOST_RADII:
        radii = _rounded(np.geomspace(in_nm.min(), in_nm.max(), _MOST_RADII))
    length = float(np.asarray(rod.length))
    for radius in radii:
        # The tube is over twice as long as a rod, so that no rod meets its own image.
        area = from_paper(2 * math.pi * radius / PROTEIN_LENGTH * 2.2 * length, AREA)
        particles = 100 * math.ceil(area / model.AREA_PER_PARTICLE / 100)
        more = f", particles: {particles}" * (particles > _PARTICLES)
        yield f"  - {{{solution}, geometry: tube, radius: {radius:g} nm{more}}}"
    if needs_sheet(reservoir, rod):
        yield f"  - {{{solution}, geometry: flat, tension: 20}}"


def _rounded(radii: "np.ndarray | pd.Series[float]") -> list[float]:
    return sorted({float(f"{radius:.2g}") for radius in radii})
