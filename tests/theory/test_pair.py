import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import exact_theory as exact

from memrods import theory

ORIENTATIONS = [(np.pi / 2, np.pi / 2), (0.0, 0.0), (0.0, np.pi / 2), (0.4, 1.9), (-2.0, 0.7)]


@pytest.mark.parametrize("z", [0.0, *np.logspace(-6, 3, 10), 0.3, 3.0, 30.0])
def test_every_part_matches_the_inverse_of_the_exact_matrix(z):
    r, c1, c2, kappa, r_rod = 4.0, 0.7, -0.3, 11.0, 1.5
    tension = kappa * (z / r) ** 2
    for angles in ORIENTATIONS:
        matrix = exact.pair_matrix(r, *angles, kappa, tension, r_rod)
        inverse = matrix**-1
        reflection = kappa / 2 * (inverse[0, 0] - 1 / matrix[0, 0])
        cross = kappa * c1 * c2 * inverse[0, 1]
        total = kappa / 2 * (c1**2 + c2**2) * inverse[0, 0] + cross
        arguments = (r, *angles, c1, c2, kappa, tension, r_rod)
        parts = theory.pair_energy_parts(*arguments)
        assert_allclose(
            [theory.pair_energy(*arguments), parts.c1_c2, parts.c1_squared, parts.c2_squared],
            np.array([cross, cross, reflection * c1**2, reflection * c2**2], float),
            rtol=1e-11,
        )
        assert_allclose(parts.total, float(total), rtol=1e-11)


def test_squared_parts_keep_their_accuracy_far_away():
    parts = theory.pair_energy_parts(1e6, 0, 0, 1, 1, kappa=1)
    assert_allclose(parts.c1_squared, 16 * np.pi / 27 * 1e-24, rtol=1e-10)


@pytest.mark.parametrize("tension", [1e-12, 1e-20, 1e-100, 1e-300, 5e-324])
def test_vanishing_tension_gives_the_tensionless_energy(tension):
    pair = (3.0, 0.4, 1.9, 4.0, -2.0)
    assert_allclose(theory.pair_energy(*pair, tension=tension), theory.pair_energy(*pair), 1e-10)


@pytest.mark.parametrize("tension", [0.0, 15.0])
def test_symmetries(tension):
    a, b = np.random.default_rng(1).uniform(-4, 4, (2, 50))
    energy = theory.pair_energy(3, a, b, 2, 0.5, tension=tension)
    for same in [
        (b, a, 2, 0.5),
        (a + np.pi, b, 2, 0.5),
        (a, b + np.pi, 0.5, 2),
        (-a, -b, -2, -0.5),
    ]:
        assert_allclose(theory.pair_energy(3, *same, tension=tension), energy, atol=1e-12)
    assert_allclose(theory.pair_energy(3, a, b, 2, -0.5, tension=tension), -energy)
    assert not theory.pair_energy(3, a, b, 2, 0, tension=tension).any()


def test_the_unit_of_length_does_not_matter():
    in_sigma = theory.pair_energy(30, 0.4, 1.9, 0.4, -0.2, tension=0.5, r_rod=10)
    assert_allclose(in_sigma, theory.pair_energy(3, 0.4, 1.9, 4, -2, tension=50), 1e-12)


def test_all_arguments_broadcast():
    values = [(3, 4), (0, 1), (0.5, 2), (1, 2), (-1, 3), (10, 15), (0, 50), (0.5, 1)]
    energy = theory.pair_energy(*np.ix_(*values))
    assert energy.shape == theory.pair_energy_parts(*np.ix_(*values)).isolated.shape == (2,) * 8
    for index in list(np.ndindex(energy.shape))[::7]:
        one = theory.pair_energy(*(pair[k] for pair, k in zip(values, index, strict=True)))
        assert isinstance(one, float)
        assert_allclose(energy[index], one, 1e-13)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("function", [theory.pair_energy, theory.pair_energy_parts])
def test_only_distances_inside_the_pole_are_warned_of(function):
    function(1.42, np.pi / 2, np.pi / 2, 4, 4)
    with pytest.warns(RuntimeWarning, match=r"r = 1\.41 are too close"):
        function([1.0, 1.41, 2.0], np.pi / 2, np.pi / 2, 4, 4)
