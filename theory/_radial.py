"""The radial functions in the derivatives of G, free of cancellation at any z = r/ξ ≥ 0."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from ._arguments import Array

# At this z every function here equals its tensionless limit to the last bit, so zero tension
# needs no formulas of its own.
_SMALLEST_Z = 1e-100

# K2(z) = 2/z² − 1/2 + t Σ t^k [(ψ(k+1) + ψ(k+3))/2 − ln(z/2)] / (k! (k+2)!), with t = z²/4.
# Ten terms reach double precision for z < 1.
_K = np.arange(10)
_LOG_TERMS = 1 / (special.factorial(_K) * special.factorial(_K + 2))
_PLAIN_TERMS = _LOG_TERMS * (special.digamma(_K + 1) + special.digamma(_K + 3)) / 2


class Bessel(NamedTuple):
    z: Array
    k0: Array
    k1: Array
    k2_regular: Array
    """K2(z) − 2/z²."""


class Harmonics(NamedTuple):
    """The radial factors of the parts of ∇∇∇∇G that have 0, 2 and 4 periods in a turn."""

    zero: Array
    two: Array
    four: Array


def bessel(z: Array) -> Bessel:
    z = np.maximum(z, _SMALLEST_Z)
    k0, k1 = special.k0(z), special.k1(z)
    half = np.minimum(z, 1.0) / 2
    t = half**2
    series = t * (polyval(t, _PLAIN_TERMS) - np.log(half) * polyval(t, _LOG_TERMS)) - 0.5
    return Bessel(z, k0, k1, np.where(z < 1, series, k0 + 2 * (k1 - 1 / z) / z))


def harmonics(r: Array, functions: Bessel) -> Harmonics:
    """Return −(K0, K2, K4 − 48/z⁴) / (2πξ²)."""
    z, k0, k1, k2_regular = functions
    zero = z**2 * k0
    two = zero + 2 * z * k1
    # The recurrence K4 = 4 K2 − 3 K0 + 24 K2/z² leaves the whole pole 48/z⁴ in K2.
    four = 4 * two - 3 * zero + 24 * k2_regular
    scale = -1 / (2 * np.pi * r**2)
    return Harmonics(scale * zero, scale * two, scale * four)


def harmonic_slopes(r: Array, functions: Bessel) -> Harmonics:
    """Return the derivatives of `harmonics` with respect to r."""
    _, two, four = harmonics(r, functions)
    common = functions.z**3 * functions.k1 / (2 * np.pi * r**2)
    return Harmonics(common / r, (common - 2 * two) / r, (common - 4 * (two + four)) / r)


def contract(radial: Harmonics, alpha: Array, beta: Array) -> Array:
    """Return ∂u² ∂v² G, for u and v at the angles α and β anticlockwise from the separation."""
    derivative: Array = (
        radial.zero * (2 + np.cos(2 * (alpha - beta))) / 8
        + radial.two * (np.cos(2 * alpha) + np.cos(2 * beta)) / 4
        + radial.four * np.cos(2 * (alpha + beta)) / 8
    )
    return derivative


def contract_turning(radial: Harmonics, alpha: Array, beta: Array) -> Array:
    """Return the derivative of `contract` with respect to α."""
    return -(
        radial.zero * np.sin(2 * (alpha - beta)) / 4
        + radial.two * np.sin(2 * alpha) / 2
        + radial.four * np.sin(2 * (alpha + beta)) / 4
    )
