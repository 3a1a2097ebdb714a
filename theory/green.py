"""The Green function of ∇⁴ − ξ⁻²∇², and the matrix elements made from its fourth derivatives."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from ._arguments import Array, finite, inverse_xi, positive
from ._radial import bessel, contract, harmonics

# 1 − ln(1 + x)/x = x/2 − x²/3 + ...
_SELF_SERIES = np.array([0.0] + [-((-1) ** k) / (k + 1) for k in range(1, 10)])


class FourthDerivatives(NamedTuple):
    """The fourth derivatives of the Green function, each named by its directions."""

    xxxx: Array
    xxxy: Array
    xxyy: Array
    xyyy: Array
    yyyy: Array


def coherence_length(kappa: ArrayLike = 15.0, tension: ArrayLike = 0.0) -> Array:
    """Return ξ = √(κ/γ), which is infinite without tension."""
    with np.errstate(divide="ignore"):
        return 1 / inverse_xi(kappa, tension)


def green_function(r: ArrayLike, kappa: ArrayLike = 15.0, tension: ArrayLike = 0.0) -> Array:
    """Return G(r): r² ln r/(8π) without tension, and −ξ² [K0(r/ξ) + ln r]/(2π) with it.

    For r ≪ ξ the two differ by a constant and a term in r², which no fourth derivative sees.
    """
    r = positive("r", r)
    q = inverse_xi(kappa, tension)
    tense = -(bessel(q * r).k0 + np.log(r)) / (2 * np.pi * np.where(q > 0, q, 1.0) ** 2)
    return np.where(q > 0, tense, r**2 * np.log(r) / (8 * np.pi))[()]


def green_fourth_derivatives(
    x: ArrayLike, y: ArrayLike, kappa: ArrayLike = 15.0, tension: ArrayLike = 0.0
) -> FourthDerivatives:
    """Return the five fourth derivatives of G at (x, y). For the origin, see `self_term`."""
    x, y = finite("x", x), finite("y", y)
    r = positive("the distance of (x, y) from the origin", np.hypot(x, y))
    zero, two, four = harmonics(r, bessel(inverse_xi(kappa, tension) * r))
    cos2, sin2 = (x - y) * (x + y) / r**2, 2 * x * y / r**2
    cos4, sin4 = cos2**2 - sin2**2, 2 * sin2 * cos2
    return FourthDerivatives(
        xxxx=(3 * zero + 4 * two * cos2 + four * cos4) / 8,
        xxxy=(2 * two * sin2 + four * sin4) / 8,
        xxyy=(zero - four * cos4) / 8,
        xyyy=(2 * two * sin2 - four * sin4) / 8,
        yyyy=(3 * zero - 4 * two * cos2 + four * cos4) / 8,
    )


def self_term(kappa: ArrayLike = 15.0, tension: ArrayLike = 0.0, r_rod: ArrayLike = 1.0) -> Array:
    """Return M11 = 3 [1 − ln(1 + x)/x] / (8π r_rod²), with x = 4ξ²/r_rod².

    This is G_xxxx(0) = G_yyyy(0) = 3 G_xxyy(0), with wave numbers cut off at 2/r_rod.
    """
    r_rod = positive("r_rod", r_rod)
    x = 4 / np.maximum(inverse_xi(kappa, tension) * r_rod, 1e-100) ** 2
    screening: Array = np.where(
        x < 0.01, polyval(np.minimum(x, 0.01), _SELF_SERIES), 1 - np.log1p(x) / x
    )
    return 3 / (8 * np.pi) * screening / r_rod**2


def coupling(
    r: ArrayLike,
    theta1: ArrayLike,
    theta2: ArrayLike,
    kappa: ArrayLike = 15.0,
    tension: ArrayLike = 0.0,
) -> Array:
    """Return M12, the derivative of G twice along each rod. It is −f/(4πr²) without tension."""
    r = positive("r", r)
    radial = harmonics(r, bessel(inverse_xi(kappa, tension) * r))
    # Rod 2's polar angle is π − θ2, and a rod turned by π is the same rod.
    return contract(radial, finite("theta1", theta1), -finite("theta2", theta2))
