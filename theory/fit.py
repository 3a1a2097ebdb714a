"""Fitting the prefactor A of H = A f(θ1, θ2) to the angles sampled in a simulation."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import stdtrit

from ._arguments import Array, finite, single
from ._boltzmann import moments
from ._correlated import pooled_mean
from .angles import angular_factor
from .asymptotes import pair_prefactor

_LARGEST_PREFACTOR = 1e6


@dataclass(frozen=True)
class PrefactorFit:
    """A fitted prefactor, in kT. `error` and `interval` are infinite if the data cannot tell."""

    prefactor: float
    error: float
    """One standard error."""
    interval: tuple[float, float]
    confidence: float
    effective_samples: float
    """The number of independent samples that would give the same error."""

    def renormalisation(
        self, r: float, c1: float, c2: float, kappa: float = 15.0, r_rod: float = 1.0
    ) -> tuple[float, float, float]:
        """Return (factor, low, high): scaling both curvatures by it makes eq. (1) give this fit.

        The factor is √(A / A_bare). No factor gives an A of the wrong sign; the nearest is 0.
        """
        bare = float(pair_prefactor(r, c1, c2, kappa, r_rod))
        if bare == 0:
            raise ValueError("c1 and c2 must be non-zero: a straight rod has no curvature to scale")
        factor, *ends = (max(0.0, a / bare) ** 0.5 for a in (self.prefactor, *self.interval))
        return factor, min(ends), max(ends)


def fit_prefactor(
    theta1: ArrayLike | Iterable[ArrayLike],
    theta2: ArrayLike | Iterable[ArrayLike],
    confidence: float = 0.95,
) -> PrefactorFit:
    """Fit A by maximum likelihood, that is, so that the theory's ⟨f⟩ is the samples'.

    Each of `theta1` and `theta2` is one time series in radians, or a list of independent series of
    any lengths. Samples must be in time order, evenly spaced, and from equilibrium.
    """
    if not 0 < single("confidence", confidence) < 1:
        raise ValueError(f"confidence must be between 0 and 1, got {confidence:g}")
    first, second = _series("theta1", theta1), _series("theta2", theta2)
    lengths1, lengths2 = [len(one) for one in first], [len(one) for one in second]
    if lengths1 != lengths2:
        raise ValueError(f"theta1 and theta2 differ in length: {lengths1} and {lengths2}")
    sampled = pooled_mean([angular_factor(*pair) for pair in zip(first, second, strict=True)])

    prefactor = _root(lambda a: sampled.mean - moments(a).mean_factor, 0.0)
    if np.isinf(prefactor):
        raise ValueError("theta1 and theta2 stay at the best orientation: no finite prefactor fits")
    if np.isinf(sampled.error):
        unbounded = (-np.inf, np.inf)
        return PrefactorFit(prefactor, np.inf, unbounded, confidence, sampled.effective_samples)

    # A score interval: the error of ⟨f⟩ is rescaled to the spread of f at each trial A. Since f is
    # skewed, this covers better than a fixed error.
    variance = moments(prefactor).factor_variance

    def score(a: float) -> float:
        trial = moments(a)
        error = sampled.error * np.sqrt(trial.factor_variance / variance)
        return float((sampled.mean - trial.mean_factor) / error)

    limit = stdtrit(sampled.degrees_of_freedom, (1 + confidence) / 2)
    low = _root(lambda a: score(a) + limit, prefactor)
    high = _root(lambda a: score(a) - limit, prefactor)
    error = float(sampled.error / variance)
    return PrefactorFit(prefactor, error, (low, high), confidence, sampled.effective_samples)


def _series(name: str, angles: ArrayLike | Iterable[ArrayLike]) -> list[Array]:
    if getattr(angles, "ndim", 1) == 2:
        angles = np.asarray(angles)
        # Taking instants for independent series would hide the correlation.
        if angles.shape[0] > angles.shape[1]:
            raise ValueError(
                f"{name} must have a row per series, but its shape is {angles.shape}. "
                "Transpose it or, if the rows are series, pass them as a list"
            )
    items: list[Any] = list(angles) if isinstance(angles, Iterable) else []
    nested = bool(items) and np.ndim(items[0]) > 0
    series = [finite(name, one) for one in (items if nested else [items])]
    if any(one.ndim != 1 or one.size < 2 for one in series):
        raise ValueError(f"{name} must be a series of two or more angles, or a list of such series")
    return series


def _root(increasing: Callable[[float], float], start: float) -> float:
    """Return the zero nearest to `start`, or ±∞ if there is none in reach."""
    step = 0.25 if increasing(start) < 0 else -0.25
    while abs(start) < _LARGEST_PREFACTOR:
        if increasing(start + step) * step >= 0:
            return float(brentq(increasing, start, start + step, xtol=1e-10))
        start, step = start + step, 2 * step
    return float(np.copysign(np.inf, step))
