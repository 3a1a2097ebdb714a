import numpy as np
import pytest

from memrods.analysis.estimators.umbrella import Window, free_energy

EDGES = np.linspace(3, 15, 7)
RADII = np.linspace(0.01, 25, 5000)


def well(r):
    return -2 * np.exp(-((r - 6) ** 2) / 8)


def windows(potential, replicas, seed, distances=(4, 6, 8, 10, 12, 14)):
    """Draw distances in a plane from their exact density, r exp(−U − spring)."""
    rng, found = np.random.default_rng(seed), []
    for distance in distances:
        weights = RADII * np.exp(-potential(RADII) - (RADII - distance) ** 2 / 2)
        r = rng.choice(RADII, (replicas, 400), p=weights / weights.sum())
        turn = rng.uniform(0, 2 * np.pi, r.shape)
        found.append(Window(distance, 1, np.stack([r * np.cos(turn), r * np.sin(turn), 0 * r], -1)))
    return found


@pytest.mark.parametrize(("potential", "replicas"), [(well, 2), (np.zeros_like, 1)])
def test_a_known_free_energy_is_recovered_with_an_error_of_the_right_size(potential, replicas):
    weights = RADII * np.exp(-potential(RADII))
    shares = [np.histogram(RADII, EDGES, weights=w)[0] for w in (weights, RADII)]
    exact = -np.log(shares[0] / shares[1])
    exact -= exact[-2:].mean()
    profiles = [free_energy(windows(potential, replicas, seed), EDGES) for seed in range(12)]
    misses = np.array([profile.free_energy - exact for profile in profiles])
    errors = np.array([profile.error for profile in profiles])
    assert np.abs(misses.mean(axis=0)).max() < 0.15
    assert 0.6 < np.sqrt((misses**2).mean() / (errors**2).mean()) < 1.5
    assert profiles[0].overlap.min() > 0.1


def test_there_is_no_free_energy_across_windows_that_do_not_meet():
    alone = free_energy(windows(well, 1, 1, (4, 6, 14)), EDGES)
    assert alone.overlap == pytest.approx([0.22, 0], abs=0.05)
    assert np.isnan(alone.free_energy).all()
    far = free_energy(windows(np.zeros_like, 1, 1, (4, 12, 14)), EDGES)
    assert np.isnan([*far.free_energy[:4], *far.error[:4]]).all()
    assert far.free_energy[4:] == pytest.approx(0, abs=0.4)
