"""Fits a protein's radius and stiffness to a user's measurements."""

import math
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, Final

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from memrods.analysis.estimators.rod_fit import Interval, RodFit, Search, fit_rod
from memrods.workflows.features.protein import Protein
from memrods.workflows.features.sorting import hard_rods
from memrods.workflows.features.sorting.measured import as_shown, points_of
from memrods.workflows.fitting import drawing, study_file
from memrods.workflows.settings import model
from memrods.workflows.settings.assay import read_assay
from memrods.workflows.settings.kinds import bending_stiffness
from memrods.workflows.settings.laboratory import PROTEIN_LENGTH, Laboratory, has_unit
from memrods.workflows.settings.validation import validate

_PER_FACTOR: Final = bending_stiffness(model.ROD_MODELS["arc"]["k_arc"]) * PROTEIN_LENGTH
"""In kT·nm, for a `stiffness` of 1."""
_KAPPAS: Final = 2.0, 200.0
_RIGIDITIES: Final = 1e-3, 300.0
_TIGHTEST: Final = 3.0
"""In nm."""
_LOOSE: Final = 4
"""An interval whose ends differ by more than this factor does not fix its constant."""


@dataclass(frozen=True)
class ProteinFit:
    """`radius`, `stiffness` and `kappa` each have a `value`, and 95% limits `low` and `high`."""

    file: Path
    length: float
    """In nm."""
    segments: int
    laboratory: Laboratory
    theory: RodFit
    """In the paper's units."""
    reading_notices: tuple[str, ...]

    @property
    def radius(self) -> Interval:
        """In nm, and positive if the protein bends the way that the tube does."""
        value, low, high = self.theory.curvature
        side = math.copysign(1, value)
        nearest, farthest = (side * end for end in (low, high)[:: int(side)])
        ends = PROTEIN_LENGTH / farthest, PROTEIN_LENGTH / nearest if nearest > 0 else math.inf
        low, high = sorted(side * end for end in ends)
        return Interval(PROTEIN_LENGTH / value if value else math.inf, low, high)

    @property
    def stiffness(self) -> Interval:
        """In kT·nm, as the key of a study takes it. It is infinite where no rod is stiff enough."""
        return self.theory.rigidity.mapped(
            lambda k: (
                _PER_FACTOR
                * float(hard_rods.stiffness_for(k, self.segments, hard_rods.USUAL_KAPPA))
            )
        )

    @property
    def rigidity(self) -> float:
        """The theory's K, in kT·nm²."""
        return float(np.asarray(self.theory.rod.rigidity)) * PROTEIN_LENGTH**2

    @property
    def kappa(self) -> Interval:
        """The membrane's bending rigidity, in kT."""
        return self.theory.kappa

    @property
    def points(self) -> pd.DataFrame:
        """The measurements with the fitted values and the residuals, in nm, pN and mN/m."""
        return as_shown(self.theory.points, self.laboratory)

    @property
    def unfixed(self) -> list[str]:
        """The constants that the data cannot fix."""
        names = "radius", "stiffness", "kappa"
        ends = (sorted(map(abs, getattr(self, name)[1:])) for name in names)
        return [name for name, (a, b) in zip(names, ends, strict=True) if not b < _LOOSE * a]

    @property
    def notices(self) -> list[str]:
        found, points = list(self.reading_notices), self.theory.points
        found += [f"the data cannot fix the {name}" for name in self.unfixed]
        if "radius" in self.unfixed or "stiffness" in self.unfixed:
            found[-1] += (
                ". Tubes on both sides of the protein's radius, at a low coverage, help most"
            )
        if math.isinf(self.stiffness.value):
            found.append(
                "K is more than the membrane lets any rod of this length have, so the protein "
                "may act as a longer unit, or attract its neighbours"
            )
        elif not hard_rods.is_calibrated(self.segments, self.stiffness.value / _PER_FACTOR):
            found.append("the stiffness is extrapolated beyond the rods on which K was measured")
        if self.theory.misfits:
            found.append(
                f"the theory misses the points by more than their errors (χ² = "
                f"{self.theory.chi_square:.3g} for {self.theory.dof} degrees of freedom). The "
                "intervals are widened to match, but look at the residuals"
            )
        if self.kappa.value == hard_rods.USUAL_KAPPA and points["radius"].isna().any():
            found.append("the radii follow from the tensions and an assumed kappa: give your own")
        if (points["fitted_sorting"] * points["coverage"]).max() > 0.4:
            found.append("the fit has tubes over 40% covered, where the theory is untested")
        return found

    def __str__(self) -> str:
        lines = [f"{len(self.theory.points)} rows of {self.file.name}, with 95% intervals:"]
        for name, unit in ("radius", "nm"), ("stiffness", "kT·nm"), ("kappa", "kT"):
            value, low, high = map(_rounded, getattr(self, name))
            is_held = name == "kappa" and self.kappa.low == self.kappa.high
            ends = "held fixed" if is_held else f"{low} to {high}"
            lines.append(f"  {name:11}{value} {unit} ({ends})")
        lines.append(f"The theory's K is then {_rounded(self.rigidity)} kT·nm².")
        return "\n".join([*lines, *(f"Note: {notice}." for notice in self.notices)])

    def figure(self) -> Figure:
        """Return the data with the fitted curves, above the residuals."""
        return drawing.draw(self.theory, self.laboratory)

    def study(self, folder: str | PathLike[str] = ".") -> str:
        """Return a study file for `folder`, which simulates this protein as it was measured."""
        remarks = str(self).splitlines()
        factor = self.stiffness.value / _PER_FACTOR
        rod = study_file.FittedRod(self.length, self.radius.value, factor)
        return study_file.text(self.file, Path(folder), rod, self.theory, self.laboratory, remarks)


def fit_protein(
    file: str | PathLike[str],
    length: str | float,
    kappa: str | float | None = None,
    coverage: str | float | None = None,
    temperature: str | float = 300,
) -> ProteinFit:
    """Fit the theory of hard rods to a CSV or xlsx file. Plain numbers are in nm, kT and K.

    Without `kappa`, it is fitted if there are forces. `coverage` is for the rows that have none.
    """
    kelvin = _number("temperature", temperature, "K", Laboratory(), 200, 400)
    laboratory = Laboratory(PROTEIN_LENGTH, kelvin)
    size = _number("length", length, "nm", Laboratory(), 0, 1000)
    segments = validate(Protein, {"length": size, "radius": None}).as_rod(PROTEIN_LENGTH)[
        "segments"
    ]
    assay, rod = read_assay(path := Path(file), laboratory), hard_rods.outline(segments)
    points = points_of(assay, rod)
    if coverage is not None:
        share = _number("coverage", coverage, "dimensionless", laboratory, 0, 0.6)
        points["coverage"] = points["coverage"].fillna(share)
    for fault, rows in (
        (
            "has no coverage of the vesicle. Add it, or give one for all such rows",
            points["coverage"].isna(),
        ),
        ("has more proteins than fit on the vesicle", points["coverage"] > 0.8),
    ):
        if rows.any():
            raise ValueError(f"{path}: line {points['line'][rows].iloc[0]:.0f} {fault}")
    if not points["coverage"].any():
        raise ValueError(f"{path}: the coverage is 0 in every row, so there is no protein to fit")
    kappas = _KAPPAS if points["force"].notna().any() else (hard_rods.USUAL_KAPPA,) * 2
    if kappa is not None:
        kappas = (_number("kappa", kappa, "kT", laboratory, *_KAPPAS),) * 2
    most = PROTEIN_LENGTH / max(_TIGHTEST, size / math.pi)
    # K on the usual membrane stands for the stiffness, whose interval then allows for κ's error.
    rod_of = partial(hard_rods.on_membrane, segments)
    search = Search(float(np.asarray(rod.length)), rod_of, most, _RIGIDITIES, kappas)
    return ProteinFit(path, size, segments, laboratory, fit_rod(points, search), assay.notices)


def _rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}".replace("inf", "∞")


def _number(name: str, value: Any, unit: str, lab: Laboratory, least: float, most: float) -> float:
    try:
        number = lab.number(value, unit) if has_unit(value) else float(value)
        if not least <= number <= most:
            suffix = f" {unit}" if unit != "dimensionless" else ". Write per cent as in 2%"
            raise ValueError(f"{value} is not within {least:g} to {most:g}{suffix}")
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    return number
