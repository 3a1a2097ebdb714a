"""The size and shape of a vesicle."""

import math

import numpy as np

from memrods.analysis.observables.base import Observable
from memrods.analysis.periodic import Floats, Timestep, Universe, whole_positions


def gyration_tensor(positions: Floats) -> Floats:
    """Return ⟨(r − r_G)(r − r_G)ᵀ⟩ of positions that are in one piece."""
    offsets = positions - positions.mean(axis=0)
    tensor: Floats = offsets.T @ offsets / len(offsets)
    return tensor


class Gyration(Observable):
    """`r_g` (σ) and `asphericity` of all particles, from the gyration tensor's eigenvalues λ.

    R_g² = λ1 + λ2 + λ3, and α = [(λ1 − λ2)² + (λ2 − λ3)² + (λ3 − λ1)²] / (2 R_g⁴), which is 0 for
    a sphere, 1/4 for a disc and 1 for a line. A sheet counts as the piece inside the box.
    """

    shown_on = ("vesicle",)

    def __init__(self, universe: Universe) -> None:
        super().__init__(universe)
        self.units = {"r_g": "σ", "asphericity": ""}

    def measure(self, ts: Timestep) -> dict[str, float]:
        moments = np.linalg.eigvalsh(gyration_tensor(whole_positions(ts)))
        square = float(moments.sum())
        spread = float(((moments - np.roll(moments, 1)) ** 2).sum())
        return {
            "r_g": math.sqrt(square),
            "asphericity": spread / (2 * square**2) if square else math.nan,
        }
