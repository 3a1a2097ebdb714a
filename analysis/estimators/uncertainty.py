"""Means with standard errors, from independent replicas or from blocks of a time series."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Final

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import stdtrit

BLOCK_LENGTH: Final = 5
"""The least length of a block, in statistical inefficiencies of its series."""
MAX_BLOCKS: Final = 32


@dataclass(frozen=True)
class Estimate:
    value: float
    error: float
    """The standard error. NaN if the data cannot give one."""
    dof: float
    """Degrees of freedom behind `error`: independent samples less one. Infinite if exact."""

    def margin(self, confidence: float) -> float:
        """Return half the width of Student's interval, which without an error bar is infinite."""
        if not (self.dof > 0 and math.isfinite(self.error)):
            return math.inf
        return float(stdtrit(min(self.dof, 1e9), (1 + confidence) / 2)) * self.error


MISSING: Final = Estimate(math.nan, math.nan, 0)


def exact(value: float) -> Estimate:
    return Estimate(float(value), 0.0, math.inf)


def from_replicas(values: ArrayLike) -> Estimate:
    """Return the mean of independent values. NaN stands for a missing value."""
    samples = _finite(values)
    if len(samples) < 2:
        return Estimate(float(samples[0]), math.nan, 0) if len(samples) else MISSING
    error = samples.std(ddof=1) / math.sqrt(len(samples))
    return Estimate(float(samples.mean()), float(error), len(samples) - 1)


def from_blocks(replicas: Sequence[ArrayLike]) -> Estimate:
    """Return the mean of equally long equilibrium time series, one for each replica.

    Correlation is judged about the common mean, so replicas that disagree count as one sample
    each, as does a series too short for two blocks. If that leaves a single sample, the error is
    the series' standard deviation, and `dof` is 0 to say that it cannot be trusted.
    """
    series = [samples for samples in map(_finite, replicas) if len(samples)]
    if not series:
        return MISSING
    shortest = min(map(len, series))
    fitting = shortest // (BLOCK_LENGTH * _inefficiency(series, shortest))
    count = int(np.clip(fitting, 1, MAX_BLOCKS))
    if count == len(series) == 1 and len(series[0]) > 1:
        return Estimate(float(series[0].mean()), float(series[0].std(ddof=1)), 0)
    blocks = from_replicas([b.mean() for one in series for b in np.array_split(one, count)])
    # Blocks may differ in length by one, so their mean is not quite that of the samples.
    return replace(blocks, value=float(np.concatenate(series).mean()))


def propagate(function: Callable[..., float], *estimates: Estimate) -> Estimate:
    """Return a function of independent estimates, to first order in their errors.

    The degrees of freedom follow Welch and Satterthwaite.
    """
    values = [estimate.value for estimate in estimates]
    variances = []
    for index, estimate in enumerate(estimates):
        step = 1e-3 * estimate.error * (np.arange(len(values)) == index)
        variances.append(((function(*(values + step)) - function(*(values - step))) / 2e-3) ** 2)
    variance, dof = sum(variances), min(estimate.dof for estimate in estimates)
    if dof > 0:
        spread = sum(part**2 / e.dof for part, e in zip(variances, estimates, strict=True))
        dof = variance**2 / spread if spread > 0 else dof
    return Estimate(float(function(*values)), math.sqrt(variance), float(dof))


def difference(first: Estimate, second: Estimate) -> Estimate:
    return propagate(lambda a, b: a - b, first, second)


def ratio(first: Estimate, second: Estimate) -> Estimate:
    return propagate(lambda a, b: a / b, first, second) if second.value else MISSING


def _inefficiency(series: Sequence[NDArray[np.float64]], length: int) -> float:
    """Return how many successive samples are worth one independent sample."""
    samples = np.array([one[:length] for one in series])
    if np.ptp(samples) == 0:
        return 1.0
    power = np.abs(np.fft.rfft(samples - samples.mean(), 2 * length)) ** 2
    covariance = np.fft.irfft(power.sum(axis=0))[:length]
    # Past its first zero the autocorrelation is mostly noise.
    positive = np.logical_and.accumulate(covariance > 0)
    return float(2 * covariance[positive].sum() / covariance[0] - 1)


def _finite(values: ArrayLike) -> NDArray[np.float64]:
    array = np.asarray(values, dtype=float).ravel()
    return np.compress(np.isfinite(array), array)
