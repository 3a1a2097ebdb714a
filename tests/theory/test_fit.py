import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from memrods import theory


def metropolis(prefactor, length, chains, step, seed=1):
    """Return θ1 and θ2, each of shape (chains, length): equilibrium, and correlated in time."""
    rng = np.random.default_rng(seed)

    def energy(a, b):
        return prefactor * (np.cos(2 * a) + np.cos(2 * b) - np.cos(2 * a - 2 * b))

    state, samples = rng.uniform(0, np.pi, (2, chains)), []
    for size in [1.0] * 200 + [step] * length:
        trial = state + size * rng.normal(size=state.shape)
        accepted = rng.random(chains) < np.exp(energy(*state) - energy(*trial))
        state = np.where(accepted, trial, state)
        samples.append(state)
    return np.transpose(samples[200:], (1, 2, 0))


@pytest.mark.parametrize(
    ("prefactor", "replicas", "length", "step"),
    [(3, 1, 3000, 0.2), (0.4, 4, 500, 0.2), (-3, 4, 500, 0.2), (-0.9, 4, 30, 0.05)],
    ids=["one long series", "weak", "opposite", "replicas shorter than the correlation time"],
)
def test_intervals_cover_the_truth_as_often_as_they_say(prefactor, replicas, length, step):
    trials = 300
    angles = metropolis(prefactor, length, trials * replicas, step)
    theta1, theta2 = angles.reshape(2, trials, replicas, length)
    fits = [theory.fit_prefactor(*pair, 0.9) for pair in zip(theta1, theta2, strict=True)]
    low, high = np.transpose([fit.interval for fit in fits])
    assert np.isfinite(high - low).mean() > 0.95
    # Three binomial standard deviations either way, so intervals that are too wide fail too.
    covered = np.mean((low < prefactor) & (prefactor < high))
    assert abs(covered - 0.9) < 3 * np.sqrt(0.9 * 0.1 / trials)


@pytest.mark.parametrize("prefactor", [-3, 0, 0.4, 3, 30])
def test_a_large_sample_recovers_the_prefactor(prefactor):
    fit = theory.fit_prefactor(*metropolis(prefactor, 500, 200, 0.3))
    assert abs(fit.prefactor - prefactor) < 3 * fit.error < 0.07 * max(1, abs(prefactor))


def test_repeating_every_sample_adds_no_certainty():
    angles = np.random.default_rng(2).uniform(0, np.pi, (2, 4000))
    once, repeated = theory.fit_prefactor(*angles), theory.fit_prefactor(*angles.repeat(20, 1))
    # The variance of f is 3/2 for independent, uniform angles.
    assert_allclose([once.error, repeated.error], (1.5 * 4000) ** -0.5, rtol=0.1)
    assert_allclose([once.effective_samples, repeated.effective_samples], 4000, rtol=0.2)


def test_series_of_unequal_length_are_pooled():
    theta1, theta2 = metropolis(1, 3000, 1, 0.3)[:, 0]
    whole = theory.fit_prefactor(theta1, theta2)
    pieces = theory.fit_prefactor(np.split(theta1, [500, 1800]), np.split(theta2, [500, 1800]))
    assert_allclose(pieces.prefactor, whole.prefactor)
    assert_allclose(pieces.error, whole.error, rtol=0.2)


def test_series_that_disagree_get_the_standard_error_between_series():
    weak, strong = metropolis(0.5, 1000, 2, 1.0), metropolis(2, 1000, 2, 1.0)
    angles = np.concatenate([weak, strong], axis=1)
    f = theory.angular_factor(*angles)
    between = f.mean(axis=1).var(ddof=1) / 4
    assert_allclose(theory.fit_prefactor(*angles).effective_samples, f.var() / between)


@pytest.mark.parametrize("theta", [np.linspace(0.8, 1.0, 500), np.full(500, 0.9)])
def test_a_series_that_never_decorrelates_bounds_nothing(theta):
    fit = theory.fit_prefactor(theta, theta)
    assert (fit.error, fit.interval) == (np.inf, (-np.inf, np.inf))
    assert fit.renormalisation(1, 4, 4)[1:] == (0, np.inf)


@pytest.mark.parametrize("sign", [1, -1])
def test_renormalised_curvatures_give_the_fitted_prefactor(sign):
    fit = theory.fit_prefactor(*metropolis(3 * sign, 500, 4, 0.3))
    factors = np.array(fit.renormalisation(1, 4, 4 * sign))
    assert factors[1] < factors[0] < factors[2]
    assert_allclose(
        theory.pair_prefactor(1, 4 * factors, 4 * sign * factors),
        [fit.prefactor, *fit.interval[::sign]],
    )
    assert fit.renormalisation(1, 4, -4 * sign) == (0, 0, 0)
    with pytest.raises(ValueError, match="c1 and c2 must be non-zero"):
        fit.renormalisation(1, 4, 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0, 1, 2], [0, 1]), "differ in length"),
        (([], []), "^theta1 must be a series"),
        (([0, 1], 0.5), "^theta2 must be a series"),
        (([[0, 1], [0, np.nan]], [[0, 1], [0, 1]]), "^theta1 must be finite"),
        (2 * [np.ones((50, 4))], "^theta1 must have a row per series"),
        (2 * [pd.DataFrame(np.ones((50, 4)))], "^theta1 must have a row per series"),
        (([0, 1], [0, 1], 95), "^confidence must"),
        (([np.pi / 2] * 9, [np.pi / 2] * 9), "no finite prefactor"),
    ],
)
def test_bad_samples_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        theory.fit_prefactor(*arguments)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_fit_loses_no_factor_against_the_papers_renormalisation(sign):
    # Eq. (1) as printed, at R = r_rod with κ = 15 and both curvatures 4/20.
    printed = 16 * np.pi / 9 * 15 * sign * (4 / 20) ** 2
    fit = theory.fit_prefactor(*metropolis(printed, 500, 200, 0.3))
    assert fit.prefactor == pytest.approx(sign * 3.35, abs=0.07)
    assert fit.renormalisation(1, 4, 4 * sign)[0] == pytest.approx(1 / 20, rel=0.02)
