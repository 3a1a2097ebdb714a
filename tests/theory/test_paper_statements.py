"""What the paper says of its theory, and the corrections in docs/theory.md."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from memrods import theory

SIDE_TO_SIDE, TIP_TO_TIP, TIP_TO_SIDE = (np.pi / 2, np.pi / 2), (0.0, 0.0), (0.0, np.pi / 2)


def energy(r, angles, c2=1.0, xi=np.inf):
    return theory.pair_energy(r, *angles, 1.0, c2, kappa=1.0, tension=xi**-2.0)


def test_a_rod_that_points_at_the_other_makes_its_angle_irrelevant():
    other, weak = np.linspace(0, np.pi, 9), 16 * np.pi / 9 / 25
    assert_allclose(theory.leading_order_energy(5, 0, other, 1, 1, kappa=1), weak)
    assert_allclose(theory.leading_order_energy(5, other, 0, 1, 1, kappa=1), weak)
    assert_allclose(theory.leading_order_energy(5, *SIDE_TO_SIDE, 1, 1, kappa=1), -3 * weak)


@pytest.mark.parametrize("xi", [np.inf, 1.0])
@pytest.mark.parametrize(
    ("angles", "attracting_c2"), [(SIDE_TO_SIDE, 1), (TIP_TO_TIP, -1), (TIP_TO_SIDE, -1)]
)
def test_which_rods_attract_at_short_distance(angles, attracting_c2, xi):
    r = np.linspace(1.6, 3, 20)
    assert np.all(np.diff(energy(r, angles, attracting_c2, xi)) > 0)
    assert np.all(np.diff(energy(r, angles, -attracting_c2, xi)) < 0)


@pytest.mark.parametrize("angles", [SIDE_TO_SIDE, TIP_TO_TIP, TIP_TO_SIDE])
def test_tension_shortens_the_range(angles):
    r = np.geomspace(8, 1000, 20)
    ratio = abs(energy(r, angles, xi=1) / energy(r, angles))
    assert np.all(ratio < 1) and np.all(np.diff(ratio) < 0)


@pytest.mark.parametrize("xi", [1.0, 20.0])
def test_only_tip_to_tip_is_not_monotonic_and_at_any_tension(xi):
    r = np.geomspace(2, 50 * xi, 300)
    turns = [
        np.count_nonzero(np.diff(np.sign(np.diff(energy(r, angles, xi=xi)))))
        for angles in (SIDE_TO_SIDE, TIP_TO_TIP, TIP_TO_SIDE)
    ]
    assert turns == [0, 1, 0]
    assert_allclose(
        brentq(lambda r: energy(r, TIP_TO_TIP, xi=xi), 2, 9 * xi) / xi, 3.53, atol=0.005
    )


def test_tension_deepens_tip_to_tip_attraction_only_at_short_distance():
    def gain(r):
        return energy(r, TIP_TO_TIP, -1) - energy(r, TIP_TO_TIP, -1, xi=1)

    assert np.all(gain(np.linspace(1.1, 2.4, 14)) > 0)
    assert np.all(gain(np.linspace(2.5, 50, 99)) < 0)


def test_the_papers_prefactor_is_a_twentieth_of_the_curvatures():
    assert_allclose(np.sqrt(3 / theory.pair_prefactor(1, 4, 4)), 1 / 21.1, rtol=2e-3)


def test_correction_to_the_denominator_of_the_exact_energy():
    r, a, c1, c2, f = 3.0, 1.5, 0.7, -0.2, theory.angular_factor(0.4, 1.9)
    numerator = 4 * np.pi * 15 * a**2 * (4 * a**2 * c1 * c2 * f + 3 * r**2 * (c1**2 + c2**2))
    total = theory.pair_energy_parts(r, 0.4, 1.9, c1, c2, r_rod=a).total
    assert_allclose(total, numerator / (9 * r**2 - 4 * f**2 * a**4 / r**2), 1e-13)
    assert total != pytest.approx(numerator / (9 * r**2 + 4 * f * a**4 / r**2), rel=0.01)


@pytest.mark.parametrize(("xi", "shortfall"), [(1.0, 2.8), (20.0, 1.009)])
def test_printed_asymptotes_are_too_small_under_strong_tension(xi, shortfall):
    printed = theory.power_law_asymptote(99 * xi, 0, 0, 1, 1, 1, tension=xi**-2, as_printed=True)
    assert_allclose(energy(99 * xi, TIP_TO_TIP, xi=xi) / printed, shortfall, rtol=5e-4)


def test_far_energy_of_parallel_rods_changes_sign_as_their_separation_turns():
    along, diagonal = (theory.pair_angles(s, [1, 0], [1, 0]) for s in ([1, 0], [1, 1]))
    assert_allclose(energy(100, diagonal, xi=1), -energy(100, along, xi=1), 1e-9)


def test_like_rods_are_best_side_to_side_but_opposite_rods_staggered():
    angles = np.meshgrid(*2 * [np.arange(-89, 91)])
    grid = np.radians(angles)
    like, opposite = (energy(3, grid, c2).argmin() for c2 in (1, -1))
    assert [angle.flat[like] for angle in angles] == [90, 90]
    assert sorted(angle.flat[opposite] for angle in angles) == [-30, 30]
    assert energy(3, (0.1, -0.1), -1) < energy(3, TIP_TO_TIP, -1) < energy(3, (0.1, 0.1), -1)


@pytest.mark.parametrize(("r", "share"), [(2, 0.5), (3, 2 / 9), (10, 0.02)])
def test_size_of_the_neglected_squared_terms(r, share):
    parts = theory.pair_energy_parts(r, *SIDE_TO_SIDE, 4, 4)
    assert_allclose((parts.c1_squared + parts.c2_squared) / -parts.c1_c2, share)


@pytest.mark.parametrize(("angles", "multiple"), [(SIDE_TO_SIDE, 2), (TIP_TO_SIDE, 3.46)])
def test_the_crossover_depends_on_the_angles(angles, multiple):
    xi, near, far = 1e4, 1e2, 1e6
    squared = energy(far, angles, xi=xi) * far**4 / (energy(near, angles, xi=xi) * near**2)
    assert_allclose(np.sqrt(squared) / xi, multiple, rtol=2e-3)


def test_assemblies_interact_most_when_xi_equals_their_gap():
    tension = np.linspace(0, 240, 241)
    strength = theory.assembly_energy(1.5, 4, 4, tension=tension)
    assert strength[0] == 0
    assert tension[strength.argmax()] == 15 / 0.5**2
    assert_allclose(theory.assembly_energy(1, 4, 4, tension=tension), 8 * np.sqrt(15 * tension))


def test_like_assemblies_repel_and_opposite_ones_attract():
    r = np.linspace(1, 4, 10)
    assert np.all(np.diff(theory.assembly_energy(r, 4, 2)) < 0)
    assert np.all(np.diff(theory.assembly_energy(r, 4, -2)) > 0)
