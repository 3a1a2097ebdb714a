import math

import numpy as np
import pytest
from scipy import signal, stats

from memrods.analysis.estimators.uncertainty import (
    Estimate,
    difference,
    from_blocks,
    from_replicas,
    ratio,
)


def correlated(rng, length, memory):
    """An AR(1) series of mean zero, whose inefficiency is (1 + memory)/(1 − memory)."""
    return signal.lfilter([1], [1, -memory], rng.normal(size=length + 2000))[2000:]


def test_replicas_give_the_textbook_error():
    values = [1.0, 2.0, 4.0, 7.0]
    assert from_replicas([*values, math.nan]) == Estimate(3.5, pytest.approx(stats.sem(values)), 3)


def test_one_replica_has_no_error_bar():
    estimate = from_replicas([2.0])
    assert (estimate.value, estimate.dof) == (2.0, 0)
    assert math.isnan(estimate.error)
    assert math.isnan(from_replicas([]).value)
    assert math.isnan(from_blocks([[math.nan]]).value)


@pytest.mark.parametrize(
    ("length", "memory", "replicas"), [(500, 0, 1), (2000, 0.9, 1), (60, 0.9, 4)]
)
def test_intervals_from_blocks_cover_the_true_mean(length, memory, replicas):
    rng = np.random.default_rng(2)
    hits = []
    for _ in range(400):
        mean = from_blocks([correlated(rng, length, memory) for _ in range(replicas)])
        hits.append(abs(mean.value) < stats.t.ppf(0.975, mean.dof) * mean.error)
    assert 0.9 < np.mean(hits) < 0.985


def test_blocks_of_unequal_length_leave_the_mean_alone():
    series = np.random.default_rng(5).normal(size=101)
    assert from_blocks([series]).value == pytest.approx(series.mean())


def test_a_drifting_series_is_one_sample():
    drift = np.linspace(0, 1, 500) + np.random.default_rng(3).normal(0, 0.01, 500)
    assert from_blocks([drift]).dof == 0
    assert from_blocks([drift]).error == pytest.approx(drift.std(), rel=0.01)


def test_replicas_stuck_in_different_states_widen_the_error():
    rng = np.random.default_rng(4)
    stuck = [level + rng.normal(0, 0.01, 1000) for level in (0, 1, 2)]
    assert from_blocks(stuck) == Estimate(*map(pytest.approx, (1, 3**-0.5, 2), (0.01, 0.01, 0)))


def test_a_difference_follows_welch():
    first, second = [1.0, 2.0, 4.0], [0.5, 0.7, 0.6, 1.0]
    ours = difference(from_replicas(first), from_replicas(second))
    welch = stats.ttest_ind(first, second, equal_var=False)
    assert (ours.value / ours.error, ours.dof) == pytest.approx((welch.statistic, welch.df))


def test_a_ratio_adds_relative_errors_and_inherits_a_missing_one():
    assert ratio(Estimate(10, 0.3, 9), Estimate(5, 0.2, 9)).error == pytest.approx(2 * 0.05)
    assert ratio(Estimate(10, 0.3, 9), from_replicas([5])).dof == 0
    assert math.isnan(ratio(Estimate(10, 0.3, 9), Estimate(0, 0, 9)).value)
