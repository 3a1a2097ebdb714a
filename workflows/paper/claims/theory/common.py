"""The energy and force of two like rods, in the paper's units. For opposite rods, negate them."""

from typing import Final

import numpy as np
from numpy.typing import ArrayLike, NDArray

from memrods import theory
from memrods.analysis.estimators.uncertainty import exact
from memrods.workflows.paper.claims.verdict import Claim, Expected

Angles = tuple[ArrayLike, ArrayLike]

KAPPA: Final = 15.0
SIDE: Final = np.pi / 2, np.pi / 2
TIP: Final = 0.0, 0.0
FIGURE_2: Final = np.array([np.pi / 2, 0, 0]), np.array([np.pi / 2, 0, np.pi / 2])
"""Side to side, tip to tip, and tip to side."""


def computed(
    key: str,
    statement: str,
    quantity: str,
    expected: Expected,
    value: ArrayLike,
    section: str = "II A",
) -> Claim:
    ours = exact(np.asarray(value).item())
    return Claim(f"theory.{key}", section, statement, quantity, expected, ours)


def energy(r: ArrayLike, angles: Angles, xi: float = np.inf) -> NDArray[np.float64]:
    return theory.pair_energy(r, *angles, 1, 1, KAPPA, KAPPA / xi**2)


def force(r: float, angles: Angles, xi: float = np.inf) -> NDArray[np.float64]:
    step = 1e-5 * r
    return (energy(r - step, angles, xi) - energy(r + step, angles, xi)) / (2 * step)
