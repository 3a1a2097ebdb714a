"""The weight exp(−A f) of two rods' angles, reduced to one variable.

S1 and S2 are each written sin²ψ, with ψ in [0, π/2], which removes the square-root divergences of
their densities. Weights are relative to the best orientation's, so that no prefactor overflows.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import i0e, i1e

from ._arguments import Array
from ._quadrature import graded_cuts, integrate_bins, unit_rule
from .angles import HIGHEST_FACTOR, LOWEST_FACTOR

WHOLE_RANGE = np.array([0.0, np.pi / 2])
_NODES, _WEIGHTS = unit_rule(96)


class Moments(NamedTuple):
    normalisation: float
    """The integral over ψ of `s1_weight`, and of `s2_weight`."""
    mean_factor: float
    factor_variance: float


def s1_weight(psi: Array, prefactor: float) -> Array:
    """Average the weight over θ2, at θ1 = π/2 − ψ: exp(−A cos 2θ1) I0(2A sin θ1)."""
    argument = 2 * abs(prefactor) * np.cos(psi)
    exponent = argument + prefactor * (np.cos(2 * psi) + _best_factor(prefactor))
    weight: Array = np.exp(exponent) * i0e(argument)
    return weight


def s2_weight(m: Array, prefactor: float) -> Array:
    """Integrate the weight along the curve |sin θ1 sin θ2| = m > 0. The result is per unit m.

    On that curve cos(θ1 − θ2) = m ± (1 − m) cos φ for φ in [0, π/2], and f = 1 − 4m cos(θ1 − θ2).
    """
    m = m[..., None]
    # The integrand peaks at φ = 0, within √m of it or less; φ = scale · sinh t spreads that out.
    scale = np.sqrt(m / (1 + abs(prefactor) * m**2))
    span = np.arcsinh(np.pi / (2 * scale))
    phi = scale * np.sinh(span * _NODES)
    measure = span * np.hypot(scale, phi) / np.sqrt(4 * m + ((1 - m) * np.sin(phi)) ** 2)
    centre = prefactor * (4 * m**2 - 1 + _best_factor(prefactor))
    swing = 4 * prefactor * m * (1 - m) * np.cos(phi)
    weight: Array = (measure * (np.exp(centre + swing) + np.exp(centre - swing))) @ _WEIGHTS
    return 2 * weight / np.pi


def s1_cuts(prefactor: float) -> Array:
    return graded_cuts(0.0 if prefactor > 0 else np.pi / 3, _peak_width(prefactor))


def s2_cuts(prefactor: float) -> Array:
    peak = np.pi / 2 if prefactor > 0 else np.arcsin(0.25)
    # `s2_weight` has a logarithmic singularity at 0.
    return np.concatenate([graded_cuts(peak, _peak_width(prefactor)), graded_cuts(0.0, 1e-13)])


def moments(prefactor: float) -> Moments:
    """Return the normalisation, and the mean and variance of f."""
    best = _best_factor(prefactor)

    def integrands(psi: Array) -> Array:
        # At fixed θ1, f − best = offset − amplitude · cos χ, and χ has a von Mises distribution.
        offset, amplitude = -np.cos(2 * psi) - best, 2 * np.cos(psi)
        argument = prefactor * amplitude
        mean_cos = i1e(argument) / i0e(argument)
        mean_sin_squared = mean_cos / argument if abs(prefactor) > 1e-100 else 0.5
        first = offset - amplitude * mean_cos
        second = first**2 + amplitude**2 * (1 - mean_sin_squared - mean_cos**2)
        return s1_weight(psi, prefactor) * np.stack([np.ones_like(psi), first, second])

    total, first, second = integrate_bins(integrands, WHOLE_RANGE, s1_cuts(prefactor))[:, 0]
    return Moments(total, best + first / total, second / total - (first / total) ** 2)


def free_energy(prefactor: float) -> float:
    """Return −ln of the mean weight. The weights above are relative to that of the best angles."""
    mean = moments(prefactor).normalisation / np.ptp(WHOLE_RANGE)
    return float(prefactor * _best_factor(prefactor) - np.log(mean))


def _best_factor(prefactor: float) -> float:
    return LOWEST_FACTOR if prefactor > 0 else HIGHEST_FACTOR


def _peak_width(prefactor: float) -> float:
    return float(0.25 / np.sqrt(1 + abs(prefactor)))
