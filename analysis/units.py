"""Conversion between simulation units (σ, τ0, kT) and the paper's (r_rod, τ, kT)."""

import re
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

Quantity = TypeVar("Quantity", float, "NDArray[np.float64]", "pd.Series[float]")

R_ROD = 10.0
"""The paper's unit of length, in σ."""

# The power of length in each quantity. Energies are in kT in both systems.
LENGTH = 1
AREA = 2
CURVATURE = -1
TENSION = -2


def to_paper(value: Quantity, length_power: int) -> Quantity:
    """Convert from σ to r_rod: `to_paper(0.5, TENSION)` is 50."""
    return value / R_ROD**length_power if length_power > 0 else value * R_ROD**-length_power


def from_paper(value: Quantity, length_power: int) -> Quantity:
    """Convert from r_rod to σ: `from_paper(4.0, CURVATURE)` is 0.4."""
    return to_paper(value, -length_power)


def length_power(unit: str) -> int:
    """Return the power of σ in a unit: `length_power("kT/σ^2")` is −2."""
    above, _, below = unit.replace("²", "^2").replace("³", "^3").partition("/")
    up, down = (sum(int(n or 1) for n in re.findall(r"σ(?:\^(-?\d+))?", s)) for s in (above, below))
    return up - down


def tau(diffusion: float) -> float:
    """Return the paper's unit of time, τ = r_rod²/D, in τ0, for D in σ²/τ0."""
    return R_ROD**2 / diffusion
