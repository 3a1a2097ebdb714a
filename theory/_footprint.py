"""The height that one rod adds per unit multiplier: ∂u² G = mean(r) + lobes(r) cos 2φ."""

import numpy as np

from ._arguments import Array
from ._radial import bessel


class Footprint:
    """∂u² G beyond r_rod from the rod, and a polynomial cap over its singularity within.

    The cap joins with a continuous slope, and at its centre has the regularised fourth derivatives
    of G. The summed field therefore has exactly the imposed curvature at each rod.
    """

    def __init__(self, q: float, r_rod: float, self_term: float) -> None:
        self._q, self._r_rod = q, r_rod
        rim = np.array(r_rod)
        z, _, k1, k2_regular = bessel(q * rim)
        mean, lobes = self._point_like(rim)
        # Slopes and coefficients are with respect to s = (r/r_rod)².
        mean_slope = z * k1 / (8 * np.pi)
        lobes_slope = (z * k1 + 2 * k2_regular) / (8 * np.pi)

        linear = self_term * r_rod**2 / 3
        square = (mean_slope - linear) / 2
        self._mean_cap = np.array([square, linear, mean - linear - square])
        linear = self_term * r_rod**2 / 6
        cube = lobes_slope - 2 * lobes + linear
        self._lobes_cap = np.array([cube, lobes - linear - cube, linear, 0.0])

    def __call__(self, x: Array, y: Array, angle: float) -> Array:
        r = np.hypot(x, y)
        mean, lobes = self._point_like(np.maximum(r, self._r_rod))
        s = np.minimum(r / self._r_rod, 1.0) ** 2
        mean = np.where(s < 1, np.polyval(self._mean_cap, s), mean)
        lobes = np.where(s < 1, np.polyval(self._lobes_cap, s), lobes)
        height: Array = mean + lobes * np.cos(2 * (np.arctan2(y, x) - angle))
        return height

    def _point_like(self, r: Array) -> tuple[Array, Array]:
        functions = bessel(self._q * r)
        # Without tension the membrane never levels off, so the constant is a free choice.
        mean = -functions.k0 if self._q > 0 else np.log(r / self._r_rod)
        return mean / (4 * np.pi), -functions.k2_regular / (4 * np.pi)
