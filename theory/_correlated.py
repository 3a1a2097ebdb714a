"""The error of a mean over several independent time series, each correlated in time."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import fft

from ._arguments import Array


class PooledMean(NamedTuple):
    mean: float
    error: float
    """Infinite if the series are too short to show their own correlation time."""
    degrees_of_freedom: float
    """Of the error, for Student's t."""
    effective_samples: float


def pooled_mean(series: Sequence[Array]) -> PooledMean:
    """Sum the autocovariance over a window that the data choose.

    Deviations are taken from the mean of all series. Series that disagree with each other then
    look correlated at every lag, and the result tends to the standard error between series.
    """
    samples = np.concatenate(series)
    mean, count = float(samples.mean()), samples.size
    longest = max(len(one) for one in series)
    products, pairs = np.zeros(longest), np.zeros(longest)
    for one in series:
        products[: len(one)] += _lagged_products(one - mean)
        pairs[: len(one)] += np.arange(len(one), 0, -1)

    window = _window(products)
    # The share of all pairs of samples that the window holds. Subtracting the sample mean in place
    # of the true one removes this same share of the variance.
    share = (2 * pairs[:window].sum() - count) / count**2
    freedom = float(1 / share - 1)
    # A short series that is stuck in one state looks well mixed. Three or more would disagree.
    if freedom < (1 if len(series) >= 3 else 5) or np.ptp(samples) == 0:
        return PooledMean(mean, np.inf, freedom, 0.0)
    # Noise can make the sum small or negative; never claim more than independent samples give.
    total = max(2 * products[:window].sum() - products[0], products[0])
    variance = total / count**2 / (1 - share)
    return PooledMean(mean, float(np.sqrt(variance)), freedom, float(samples.var() / variance))


def _lagged_products(deviations: Array) -> Array:
    size = fft.next_fast_len(2 * len(deviations), real=True)
    products: Array = fft.irfft(np.abs(fft.rfft(deviations, size)) ** 2, size)
    return products[: len(deviations)]


def _window(products: Array) -> int:
    """Return the number of lags to sum: twice the lag at which correlation is lost in noise."""
    even = len(products) // 2 * 2
    lost = np.flatnonzero(products[0:even:2] + products[1:even:2] <= 0)
    return max(4 * int(lost[0]), 1) if lost.size else len(products)
