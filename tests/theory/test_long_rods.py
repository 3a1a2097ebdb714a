import numpy as np
import pytest

from memrods import theory

ANGLES = np.random.default_rng(3).uniform(0, np.pi, (2, 20))


def test_far_apart_it_has_the_angular_form_of_point_rods():
    energy = theory.long_rod_energy(200, *ANGLES, 3, -5, kappa=7, length=2)
    prefactor = 3 * -5 * 2**2 / (4 * np.pi * 7 * 200**2)
    assert energy / prefactor == pytest.approx(theory.angular_factor(*ANGLES), abs=2e-3)


def test_it_is_the_sum_over_pairs_of_short_pieces():
    along = (np.arange(400) + 0.5) / 400 - 0.5
    for theta1, theta2 in ANGLES.T:
        axes = [np.array([np.cos(a), np.sin(a)]) for a in (theta1, np.pi - theta2)]
        gaps = [1.5, 0] + along[:, None, None] * axes[1] - along[None, :, None] * axes[0]
        gaps = gaps.reshape(-1, 2)
        pieces = theory.pair_angles(gaps, *(np.broadcast_to(axis, gaps.shape) for axis in axes))
        expected = -theory.coupling(np.linalg.norm(gaps, axis=1), *pieces).mean() * 2 * 4 / 15
        found = theory.long_rod_energy(1.5, theta1, theta2, 2, 4, width=1e-6)
        assert found == pytest.approx(expected, abs=1e-6)


def test_touching_tips_have_a_finite_energy_and_bad_arguments_are_named():
    assert 0 < theory.long_rod_energy(1, 0, 0, 10, 10) < 2
    with pytest.raises(ValueError, match="width"):
        theory.long_rod_energy(1, 0, 0, 10, 10, width=0)
