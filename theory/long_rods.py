"""Two rods of finite length that each apply a bending moment to a tensionless membrane."""

from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, finite, positive


def long_rod_energy(
    r: ArrayLike,
    theta1: ArrayLike,
    theta2: ArrayLike,
    moment1: ArrayLike,
    moment2: ArrayLike,
    kappa: ArrayLike = 15.0,
    length: ArrayLike = 1.0,
    width: ArrayLike = 0.1,
) -> Array:
    """Return the interaction of two soft rods, whose moments do not depend on each other.

    A uniform moment acts on the membrane as a couple at each end of the rod. `width` spreads the
    couples, so that tips may touch. Far apart, the energy is M1 M2 L² f / (4π κ R²).
    """
    # Points of the plane are complex numbers. Rod 2's polar angle is π − θ2.
    first, second = np.exp(1j * finite("theta1", theta1)), -np.exp(-1j * finite("theta2", theta2))
    distance, half = positive("r", r), positive("length", length) / 2
    total = np.zeros(())
    for end1, end2 in product((-1, 1), repeat=2):
        gap = distance + half * (end2 * second - end1 * first)
        square = np.abs(gap) ** 2 + positive("width", width) ** 2
        coupling = _dot(first, second) * np.log(square) / 2
        total = total + end1 * end2 * (coupling + _dot(first, gap) * _dot(second, gap) / square)
    moments = finite("moment1", moment1) * finite("moment2", moment2)
    return np.asarray(moments * total / (4 * np.pi * positive("kappa", kappa)))


def _dot(a: ArrayLike, b: ArrayLike) -> Array:
    return np.asarray(np.real(np.multiply(a, np.conj(b))))
