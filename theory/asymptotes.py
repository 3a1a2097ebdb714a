"""The limits of `pair_energy` at r ≫ r_rod, on either side of r = ξ."""

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, curvature_product, finite, positive
from .angles import angular_factor
from .green import coherence_length, self_term


def pair_prefactor(
    r: ArrayLike, c1: ArrayLike, c2: ArrayLike, kappa: ArrayLike = 15.0, r_rod: ArrayLike = 1.0
) -> Array:
    """Return A = 16π κ C1 C2 r_rod⁴ / (9r²), the prefactor of f in the paper's eq. (1)."""
    strength = _strength(c1, c2, kappa, 0.0, r_rod)
    return strength / (4 * np.pi * positive("r", r) ** 2)


def leading_order_energy(
    r: ArrayLike,
    theta1: ArrayLike,
    theta2: ArrayLike,
    c1: ArrayLike,
    c2: ArrayLike,
    kappa: ArrayLike = 15.0,
    r_rod: ArrayLike = 1.0,
) -> Array:
    """Return H⁽⁰⁾ = A f(θ1, θ2), the paper's eq. (1), which holds for r_rod ≪ r ≪ ξ."""
    return pair_prefactor(r, c1, c2, kappa, r_rod) * angular_factor(theta1, theta2)


def power_law_asymptote(
    r: ArrayLike,
    theta1: ArrayLike,
    theta2: ArrayLike,
    c1: ArrayLike,
    c2: ArrayLike,
    kappa: ArrayLike = 15.0,
    *,
    tension: ArrayLike,
    r_rod: ArrayLike = 1.0,
    as_printed: bool = False,
) -> Array:
    """Return H⁽¹⁾ = −3κ C1 C2 ξ² cos(2θ1 − 2θ2) / (π M11² r⁴), which holds for r ≫ ξ.

    `as_printed` takes M11 without tension, as the paper does. That needs ξ ≫ r_rod too.
    """
    xi = coherence_length(kappa, positive("tension", tension))
    strength = _strength(c1, c2, kappa, 0.0 if as_printed else tension, r_rod)
    return -3 * strength * xi**2 * _far_factor(theta1, theta2) / (np.pi * positive("r", r) ** 4)


def exponential_asymptote(
    r: ArrayLike,
    theta1: ArrayLike,
    theta2: ArrayLike,
    c1: ArrayLike,
    c2: ArrayLike,
    kappa: ArrayLike = 15.0,
    *,
    tension: ArrayLike,
    r_rod: ArrayLike = 1.0,
    as_printed: bool = False,
) -> Array:
    """Return H⁽²⁾ ∝ exp(−r/ξ)/√r, which holds for r ≫ ξ where cos(2θ1 − 2θ2) = 0.

    `as_printed` takes M11 without tension, as the paper does. That needs ξ ≫ r_rod too.
    """
    xi = coherence_length(kappa, positive("tension", tension))
    strength = _strength(c1, c2, kappa, 0.0 if as_printed else tension, r_rod)
    z = positive("r", r) / xi
    double1, double2 = 2 * finite("theta1", theta1), 2 * finite("theta2", theta2)
    angular = 2 + 2 * np.cos(double1) + 2 * np.cos(double2) + np.cos(double1 + double2)
    decay = np.sqrt(np.pi / (2 * z)) * np.exp(-z)
    energy: Array = strength * decay * angular / (16 * np.pi * xi**2)
    return energy


def crossover_distance(
    theta1: ArrayLike, theta2: ArrayLike, kappa: ArrayLike = 15.0, *, tension: ArrayLike
) -> Array:
    """Return ξ √|12 cos(2θ1 − 2θ2) / f|, the distance at which |H⁽⁰⁾| = |H⁽¹⁾| for ξ ≫ r_rod.

    It is 2ξ side to side, √12 ξ when either rod points at the other, and infinite without tension.
    """
    with np.errstate(divide="ignore"):
        ratio = _far_factor(theta1, theta2) / angular_factor(theta1, theta2)
    in_xi: Array = np.sqrt(12 * np.abs(ratio))
    return in_xi * coherence_length(kappa, tension)


def _far_factor(theta1: ArrayLike, theta2: ArrayLike) -> Array:
    return np.cos(2 * (finite("theta1", theta1) - finite("theta2", theta2)))


def _strength(
    c1: ArrayLike, c2: ArrayLike, kappa: ArrayLike, tension: ArrayLike, r_rod: ArrayLike
) -> Array:
    """Return κ C1 C2 / M11², which turns −M12 into an energy when M12 ≪ M11."""
    return curvature_product(c1, c2, kappa) / self_term(kappa, tension, r_rod) ** 2
