import numpy as np
import pytest
from numpy.testing import assert_allclose

from memrods import theory


def test_asymptotes_are_the_printed_formulas():
    r, t1, t2, c1, c2, kappa, xi, a = 7.0, 0.4, 1.9, 0.6, -0.2, 11.0, 2.0, 1.5
    pair = (r, t1, t2, c1, c2, kappa)
    options = {"tension": kappa / xi**2, "r_rod": a, "as_printed": True}
    scale = a**4 * kappa * c1 * c2
    cos1, cos2, difference, total = np.cos([2 * t1, 2 * t2, 2 * t1 - 2 * t2, 2 * t1 + 2 * t2])
    zeroth = 16 * np.pi / (9 * r**2) * (cos1 + cos2 - difference)
    first = -64 * np.pi * xi**2 / (3 * r**4) * difference
    second = 2**1.5 * np.pi**1.5 / (9 * xi**1.5) * np.exp(-r / xi) / np.sqrt(r)
    second *= 2 + 2 * cos1 + 2 * cos2 + total
    assert_allclose(theory.leading_order_energy(*pair, r_rod=a), scale * zeroth, 1e-13)
    assert_allclose(theory.power_law_asymptote(*pair, **options), scale * first, 1e-13)
    assert_allclose(theory.exponential_asymptote(*pair, **options), scale * second, 1e-13)


def test_leading_order_holds_between_the_rod_length_and_xi():
    pair = (100.0, 0.4, 1.9, 4, -2)
    assert_allclose(theory.pair_energy(*pair), theory.leading_order_energy(*pair), 1e-7)
    assert_allclose(
        theory.pair_energy(*pair, tension=15e-10), theory.leading_order_energy(*pair), 1e-5
    )


@pytest.mark.parametrize("xi", [0.3, 1.0, 20.0])
def test_far_asymptotes_are_the_limits_of_the_exact_energy(xi):
    tension = 15 / xi**2
    pair = (200 * xi, 0.4, 1.9, 4, -2)
    exact = theory.pair_energy(*pair, tension=tension)
    assert_allclose(theory.power_law_asymptote(*pair, tension=tension), exact, 1e-9)

    z = np.array([15.0, 30.0])
    pair = (z * xi, np.pi / 4, 0.0, 4, -2)
    exact = theory.pair_energy(*pair, tension=tension)
    ratio = exact / theory.exponential_asymptote(*pair, tension=tension)
    # The Bessel functions' next order is 1/z: for these angles, the mean of −1/8 and 15/8.
    assert_allclose((ratio - 1) * z, 7 / 8, rtol=0.04)


def test_crossover_is_where_the_two_power_laws_meet():
    theta1, theta2 = np.array([[np.pi / 2, np.pi / 2], [0, 0], [0, np.pi / 2], [0.4, 1.9]]).T
    r = theory.crossover_distance(theta1, theta2, tension=15 / 400)
    assert_allclose(r[:3], 20 * np.sqrt([4, 12, 12]))
    far = theory.power_law_asymptote(r, theta1, theta2, 1, 1, tension=15 / 400, as_printed=True)
    assert_allclose(abs(far), abs(theory.leading_order_energy(r, theta1, theta2, 1, 1)))
    assert theory.crossover_distance(0, 0, tension=0) == np.inf
