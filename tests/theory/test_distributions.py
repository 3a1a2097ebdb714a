import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.special import ellipkm1

from memrods import theory

S1 = (theory.s1_density, theory.s1_bin_probabilities)
S2 = (theory.s2_density, theory.s2_bin_probabilities)


def torus(prefactor, points):
    """Return S1, S2 and Boltzmann weights on an even grid over both angles."""
    a, b = np.meshgrid(*(np.pi * (np.arange(n) + 0.5) / n for n in (points, points + 1)))
    energy = prefactor * (np.cos(2 * a) + np.cos(2 * b) - np.cos(2 * a - 2 * b))
    weights = np.exp(energy.min() - energy)
    return np.cos(a) ** 2, (np.sin(a) * np.sin(b)) ** 2, weights / weights.sum()


def test_uncoupled_rods_have_the_closed_forms():
    s = np.array([1e-30, 1e-12, 1e-4, 0.3, 0.9, 1 - 1e-12])
    assert_allclose(theory.s1_density(s, 0), 1 / (np.pi * np.sqrt(s * (1 - s))), 1e-12)
    assert_allclose(theory.s2_density(s, 0), 2 * ellipkm1(s) / (np.pi**2 * np.sqrt(s)), 1e-10)
    assert_allclose(theory.s1_bin_probabilities([0, 0.25, 0.75, 1], 0), 1 / 3)


@pytest.mark.parametrize("prefactor", [-1340, -30, -3, 0, 0.4, 3, 1340])
def test_means_match_a_sum_over_both_angles(prefactor):
    s1, s2, weights = torus(prefactor, 500)
    assert_allclose(theory.mean_s1(prefactor), np.sum(s1 * weights), 1e-10)
    assert_allclose(theory.mean_s2(prefactor), np.sum(s2 * weights), 1e-10)


@pytest.mark.parametrize("prefactor", [-3, 0.4, 3])
def test_bins_match_a_histogram_over_both_angles(prefactor):
    s1, s2, weights = torus(prefactor, 1200)
    # These edges lie between the grid's lines of constant θ1.
    edges = np.sin(np.pi / 2 * np.array([0, 0.05, 0.2, 0.5, 0.6, 0.9, 1])) ** 2
    for values, (_, bins) in ((s1, S1), (s2, S2)):
        expected, _ = np.histogram(values, edges, weights=weights)
        assert_allclose(bins(edges, prefactor), expected, atol=3e-4)


@pytest.mark.parametrize(("density", "bins"), [S1, S2])
@pytest.mark.parametrize("prefactor", [-3, 3])
def test_bins_are_integrals_of_the_density(density, bins, prefactor):
    edges = [0.02, 0.3, 0.9]
    expected = [quad(density, *edges[k : k + 2], args=(prefactor,))[0] for k in (0, 1)]
    assert_allclose(bins(edges, prefactor), expected, 1e-9)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("density", "bins"), [S1, S2])
@pytest.mark.parametrize("prefactor", [-1e6, -1340, -3, 0, 1e-200, 3, 1340, 1e6])
def test_any_prefactor_is_normalised_and_only_the_ends_diverge(density, bins, prefactor):
    edges = np.linspace(0, 1, 21)
    assert_allclose(bins(edges, prefactor).sum(), 1, 1e-9)
    diverging = edges[~np.isfinite(density(edges, prefactor))]
    assert list(diverging) == ([0, 1] if density is theory.s1_density else [0])


def test_like_rods_favour_small_s1_and_large_s2_and_opposite_rods_the_reverse():
    assert theory.mean_s1(3) < theory.mean_s1(0) < theory.mean_s1(-3)
    assert theory.mean_s2(3) > theory.mean_s2(0) > theory.mean_s2(-3)


@pytest.mark.parametrize("edges", [[0.5], [0, 0.6, 0.4], [0, 0, 1], [0, 1.1], [[0, 1]], 20])
def test_bad_edges_are_refused(edges):
    with pytest.raises(ValueError, match=r"^edges must"):
        theory.s2_bin_probabilities(edges, 3)


@pytest.mark.parametrize("prefactor", [-20, -3, 0, 0.1, 3, 20])
def test_the_angular_free_energy_matches_a_sum_over_both_angles(prefactor):
    first, second = np.meshgrid(*2 * [np.pi * np.arange(400) / 400])
    f = np.cos(2 * first) + np.cos(2 * second) - np.cos(2 * first - 2 * second)
    expected = -np.log(np.exp(-prefactor * f).mean())
    assert theory.angular_free_energy([prefactor]) == pytest.approx([expected], abs=1e-8)
