"""Turning arguments into arrays, with errors that name the argument."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def require(name: str, values: Array, valid: ArrayLike, condition: str) -> Array:
    """Return `values`, or raise an error that quotes the first one that is not valid."""
    if not np.all(valid):
        spread, accepted = np.broadcast_arrays(values, valid)
        raise ValueError(f"{name} must be {condition}, got {spread[~accepted].flat[0]:g}")
    return values


def finite(name: str, value: ArrayLike) -> Array:
    try:
        # Casting would drop an imaginary part with no more than a warning.
        if np.iscomplexobj(value):
            raise TypeError("got a complex number")
        values = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a real number or an array of them: {error}") from None
    return require(name, values, np.isfinite(values), "finite")


def positive(name: str, value: ArrayLike) -> Array:
    values = finite(name, value)
    return require(name, values, values > 0, "positive")


def single(name: str, value: ArrayLike) -> float:
    values = finite(name, value)
    if values.ndim:
        raise ValueError(f"{name} must be a single number, got shape {values.shape}")
    return float(values)


def inverse_xi(kappa: ArrayLike, tension: ArrayLike) -> Array:
    """Return 1/ξ = √(γ/κ), which, unlike ξ, is finite without tension."""
    gamma = finite("tension", tension)
    require("tension", gamma, gamma >= 0, "zero or positive")
    # abs turns a tension of −0.0 into 0.0, so that ξ is +∞.
    return np.sqrt(np.abs(gamma) / positive("kappa", kappa))


def curvature_product(c1: ArrayLike, c2: ArrayLike, kappa: ArrayLike) -> Array:
    """Return κ C1 C2."""
    return positive("kappa", kappa) * finite("c1", c1) * finite("c2", c2)
