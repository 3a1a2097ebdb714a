"""The exact energy of two point-like rods, H = (κ/2) Cᵀ M⁻¹ C."""

import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, curvature_product, finite, positive
from .green import coupling, self_term


@dataclass(frozen=True, eq=False)
class PairEnergy:
    """The parts of H. All but `isolated` vanish as the rods move apart."""

    isolated: Array
    """κ (C1² + C2²) / (2 M11), the energy at infinite distance."""
    c1_squared: Array
    c2_squared: Array
    c1_c2: Array

    @property
    def interaction(self) -> Array:
        return self.c1_squared + self.c2_squared + self.c1_c2

    @property
    def total(self) -> Array:
        return self.isolated + self.interaction


def pair_energy(
    r: ArrayLike,
    theta1: ArrayLike,
    theta2: ArrayLike,
    c1: ArrayLike,
    c2: ArrayLike,
    kappa: ArrayLike = 15.0,
    tension: ArrayLike = 0.0,
    r_rod: ArrayLike = 1.0,
) -> Array:
    """Return the C1·C2 part of the energy of two rods, −κ C1 C2 M12 / (M11² − M12²).

    All arguments broadcast. Angles are in radians: θ1 anticlockwise from r_12, θ2 clockwise from
    r_21. Any consistent units will do; the defaults are in r_rod and kT.

    The formula has a pole at |M12| = M11 (r = √2 r_rod side to side without tension). Closer than
    that its value has no physical meaning, and comes with a RuntimeWarning.
    """
    m11, m12 = _matrix(r, theta1, theta2, kappa, tension, r_rod)
    return _cross_term(curvature_product(c1, c2, kappa), m11, m12)


def pair_energy_parts(
    r: ArrayLike,
    theta1: ArrayLike,
    theta2: ArrayLike,
    c1: ArrayLike,
    c2: ArrayLike,
    kappa: ArrayLike = 15.0,
    tension: ArrayLike = 0.0,
    r_rod: ArrayLike = 1.0,
) -> PairEnergy:
    """Return the whole energy of two rods, in parts. The arguments are those of `pair_energy`."""
    m11, m12 = _matrix(r, theta1, theta2, kappa, tension, r_rod)
    c1, c2, m12 = np.broadcast_arrays(finite("c1", c1), finite("c2", c2), m12)
    stiffness = positive("kappa", kappa) / (2 * m11)
    # Written without subtracting the isolated energy, which would swamp it at long range.
    reflection = stiffness * m12**2 / (m11**2 - m12**2)
    return PairEnergy(
        isolated=stiffness * (c1**2 + c2**2),
        c1_squared=reflection * c1**2,
        c2_squared=reflection * c2**2,
        c1_c2=_cross_term(curvature_product(c1, c2, kappa), m11, m12),
    )


def _cross_term(product: Array, m11: Array, m12: Array) -> Array:
    return -product * m12 / (m11**2 - m12**2)


def _matrix(
    r: ArrayLike,
    theta1: ArrayLike,
    theta2: ArrayLike,
    kappa: ArrayLike,
    tension: ArrayLike,
    r_rod: ArrayLike,
) -> tuple[Array, Array]:
    m11, m12, distance = np.broadcast_arrays(
        self_term(kappa, tension, r_rod),
        coupling(r, theta1, theta2, kappa, tension),
        positive("r", r),
    )
    too_close = np.abs(m12) >= m11
    if too_close.any():
        warnings.warn(
            f"rods at r = {distance[too_close].max():g} are too close for the point-like theory: "
            "M is not positive definite, so the energy there has no physical meaning",
            RuntimeWarning,
            stacklevel=3,
        )
    return m11, m12
