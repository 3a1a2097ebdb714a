import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import exact_theory as exact

from memrods import theory

# Both sides of the switch from series to Bessel functions at 1 are included.
R_OVER_XI = [0.0, *np.logspace(-6, 3, 19), 0.999, 1.001]


@pytest.mark.parametrize("z", R_OVER_XI)
def test_g_and_its_fourth_derivatives_match_symbolic_differentiation(z):
    x, y, kappa = -3.0, 4.0, 7.0
    tension = kappa * (z / 5) ** 2
    expected = np.array(exact.derivatives(4, x, y, kappa, tension), float)
    assert_allclose(theory.green_fourth_derivatives(x, y, kappa, tension), expected, rtol=1e-11)
    (green,) = exact.derivatives(0, x, y, kappa, tension)
    assert_allclose(theory.green_function(5.0, kappa, tension), float(green), rtol=1e-11)


@pytest.mark.parametrize("size_over_xi", [0, 1e-6, 1e-3, 1, 19.9, 20.1, 1e3, 1e6])
def test_self_term_matches_the_cut_off_integral(size_over_xi):
    tension = 7 * (size_over_xi / 2.5) ** 2
    assert_allclose(theory.self_term(7, tension, 2.5), float(exact.m11(7, tension, 2.5)), 1e-11)


def test_tensionless_values_are_those_printed():
    derivatives = theory.green_fourth_derivatives(np.array([2.0, -2.0]), 0.0)
    assert_allclose(np.transpose(derivatives) * 16 * np.pi, [[-1, 0, -1, 0, 3]] * 2, atol=1e-14)
    assert_allclose(theory.self_term(r_rod=2.0), 3 / (32 * np.pi))
    assert_allclose(theory.coupling(2, 0.3, 1.1), -theory.angular_factor(0.3, 1.1) / (16 * np.pi))


def test_g_under_weak_tension_is_the_tensionless_g_plus_a_quadratic():
    r = np.linspace(0.5, 3, 12)
    difference = theory.green_function(r, 1, 1e-6) - theory.green_function(r, 1, 0)
    assert_allclose(difference, np.polyval(np.polyfit(r**2, difference, 1), r**2), 0, 1e-5)


def test_coherence_length():
    assert_allclose(theory.coherence_length(15, [0.0, -0.0, 60]), [np.inf, np.inf, 0.5])
