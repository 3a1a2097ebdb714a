"""Turns a simulated `arc` rod into a hard rod of the theory, and back. Lengths are in r_rod."""

import math
from functools import cache
from pathlib import Path
from typing import Any, Final, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import curve_fit

from memrods.analysis.units import AREA, LENGTH, to_paper
from memrods.theory import HardRod
from memrods.workflows.features.membrane import rigidity
from memrods.workflows.settings import model
from memrods.workflows.settings.membrane import Membrane

CALIBRATION: Final = Path(__file__).with_name("stiffness.csv")
"""K in kT σ² against the rod's length and stiffness, from records/evidence/stiffness.yaml."""
USUAL_KAPPA: Final = rigidity(Membrane())
_JOINT: Final = model.ROD_MODELS["arc"]["k_arc"] * model.ROD["bond_length"] ** 2
_STIFFEST: Final = 3.0
"""The calibration has no stiffer rod. Stiffer ones are taken to twist and stack like this one."""
_MOST_STACKING: Final = 8.0
"""Of ln Δ. That is more than any rod of the calibration has."""


class Stacking(NamedTuple):
    """How simulated rods attract each other when they lie side by side.

    records/evidence/calibrate.py fits these to twelve proteins, and theory.md has the formulas.
    """

    base: float = -3.345
    per_particle: float = 0.487
    with_stiffness: float = 0.108
    sharing: float = 0.641


STACKING: Final = Stacking()


def outline(segments: int) -> HardRod:
    """Return a straight rod with the length of the chain and the area of its particles."""
    length, width = segments * model.ROD["bond_length"], math.sqrt(model.AREA_PER_PARTICLE)
    return HardRod(0, 1, to_paper(length, LENGTH), to_paper(width, LENGTH))


def hard_rod(
    segments: int,
    curvature: ArrayLike,
    rigidity: ArrayLike,
    kappa: ArrayLike = USUAL_KAPPA,
    stacking: Stacking = STACKING,
) -> HardRod:
    """Return the rod whose K is `rigidity`. Its twist and its stacks follow from that."""
    k, membrane = np.asarray(rigidity), np.asarray(kappa)
    stiffness = np.minimum(stiffness_for(k, segments, membrane), _STIFFEST)
    per_particle = stacking.per_particle + stacking.with_stiffness * np.log(
        stiffness * membrane / USUAL_KAPPA
    )
    # Two rods side by side bend the membrane little more than one does, so they share its spring.
    q = k / np.maximum(k, rigidity_of(segments, math.inf, membrane))
    return outline(segments)._replace(
        curvature=curvature,
        rigidity=rigidity,
        twist=twist_of(segments, stiffness, membrane),
        stacking=np.exp(np.minimum(stacking.base + segments * per_particle, _MOST_STACKING)),
        sharing=stacking.sharing * 2 * q / (1 + q),
    )


def of_stiffness(
    segments: int, curvature: float, stiffness: float, kappa: float, stacking: Stacking = STACKING
) -> HardRod:
    """Return the rod that has this factor `stiffness`, on a membrane of this κ."""
    return hard_rod(segments, curvature, rigidity_of(segments, stiffness, kappa), kappa, stacking)


def on_membrane(segments: int, curvature: Any, usual_rigidity: Any, kappa: Any) -> HardRod:
    """Return the rod that has this K on the usual membrane, as it acts on one of another κ.

    Where no rod is stiff enough for that K, K is taken to be in proportion to κ.
    """
    stiffness = stiffness_for(usual_rigidity, segments, USUAL_KAPPA)
    beyond = np.maximum(1, usual_rigidity / rigidity_of(segments, math.inf, USUAL_KAPPA))
    return hard_rod(segments, curvature, beyond * rigidity_of(segments, stiffness, kappa), kappa)


def twist_of(segments: int, stiffness: Any, kappa: Any) -> Any:
    """Return T, which a rod has because its bonded pairs are stiffer than the membrane's."""
    bond, constants = model.ROD["bond_length"], model.MEMBRANE
    cut = (bond / constants["r_cc"]) ** constants["n_cv"] - 1
    pair = model.K_BEND * kappa / USUAL_KAPPA * math.exp((bond / constants["r_ga"]) ** 2 / cut)
    more = np.maximum(0, model.ROD["stiffening"] * stiffness - 1)
    return to_paper((segments - 1) * more * pair * bond**2, AREA)


def rigidity_of(segments: int, stiffness: Any, kappa: Any) -> Any:
    """Return K. The rod and the membrane under it give way like two springs in series."""
    rod, membrane = _springs(segments, kappa, *_constants())
    return to_paper(1 / (1 / (stiffness * rod) + 1 / membrane), AREA)


def stiffness_for(rigidity: Any, segments: int, kappa: Any) -> Any:
    """Return the factor `stiffness`. It is infinite if the membrane alone is softer than K."""
    rod, membrane = (to_paper(k, AREA) for k in _springs(segments, kappa, *_constants()))
    with np.errstate(divide="ignore"):
        return 1 / (rod * np.maximum(0, np.divide(1, rigidity) - 1 / membrane))


def is_calibrated(segments: int, stiffness: float) -> bool:
    table = pd.read_csv(CALIBRATION)
    pairs = (table["segments"], segments), (table["stiffness"], stiffness)
    return all(column.min() <= value <= column.max() for column, value in pairs)


def _springs(segments: Any, kappa: float, sheet: float, power: float) -> Any:
    """Return the K of the rod's joints at a `stiffness` of 1, and that of the membrane."""
    joints = np.maximum(1, segments - 2)
    return joints * _JOINT, sheet * kappa * joints**power


@cache
def _constants() -> tuple[float, float]:
    table = pd.read_csv(CALIBRATION)

    def log_rigidity(_: Any, *constants: float) -> Any:
        rod, membrane = _springs(table["segments"], USUAL_KAPPA, *constants)
        return -np.log(1 / (table["stiffness"] * rod) + 1 / membrane)

    start = 1, 2
    return tuple(curve_fit(log_rigidity, table.index, np.log(table["rigidity"]), start)[0])
