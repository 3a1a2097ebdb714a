"""The angles of a pair of rods: θ1 runs anticlockwise from r_12, and θ2 clockwise from r_21."""

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, finite, positive

# The extremes of f, at θ1 = θ2 = π/2 and at θ1 = −θ2 = ±π/6.
LOWEST_FACTOR = -3.0
HIGHEST_FACTOR = 1.5


def pair_angles(separation: ArrayLike, axis1: ArrayLike, axis2: ArrayLike) -> tuple[Array, Array]:
    """Return (θ1, θ2) in [0, π], from r_12 = r_2 − r_1 and a vector along each rod.

    The last axis holds (x, y) or (x, y, z). The vectors are projected on the xy plane, and neither
    the length nor the sense of any of them matters.
    """
    direction = _polar_angle("separation", separation)
    theta1 = _polar_angle("axis1", axis1) - direction
    theta2 = direction - _polar_angle("axis2", axis2)
    return theta1 % np.pi, theta2 % np.pi


def angular_factor(theta1: ArrayLike, theta2: ArrayLike) -> Array:
    """Return f = cos 2θ1 + cos 2θ2 − cos(2θ1 − 2θ2), which lies between −3 and 3/2."""
    theta1, theta2 = finite("theta1", theta1), finite("theta2", theta2)
    factor: Array = np.cos(2 * theta1) + np.cos(2 * theta2) - np.cos(2 * (theta1 - theta2))
    return factor


def s1(theta1: ArrayLike) -> Array:
    """Return S1 = cos²θ1."""
    return np.cos(finite("theta1", theta1)) ** 2


def s2(theta1: ArrayLike, theta2: ArrayLike) -> Array:
    """Return S2 = sin²θ1 sin²θ2."""
    sines: Array = np.sin(finite("theta1", theta1)) * np.sin(finite("theta2", theta2))
    return sines**2


def _polar_angle(name: str, vectors: ArrayLike) -> Array:
    values = finite(name, vectors)
    if values.shape[-1:] not in ((2,), (3,)):
        raise ValueError(f"{name} must have shape (..., 2) or (..., 3), got {values.shape}")
    x, y = values[..., 0], values[..., 1]
    positive(f"the length of {name} in the xy plane", np.hypot(x, y))
    return np.arctan2(y, x)
