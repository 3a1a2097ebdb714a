import numpy as np
import pytest
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.sparse.linalg import spsolve

from memrods import theory


def minimise(r, c1, c2, kappa, tension, width, cells=4000):
    """Minimise Appendix B's energy over the slope, with linear finite elements.

    Heights do not enter the energy, and the tilts are free, so the only constraints are the
    jumps of slope across the assemblies. Returns the energy, x and the paper's h.
    """
    far = r / 2 + 14 * np.sqrt(kappa / tension) + width
    limits = np.array([-far, -r / 2, -r / 2, r / 2, r / 2, far])
    limits[1:5] += np.array([-1, 1, -1, 1]) * width / 2
    x = np.concatenate([np.linspace(*ends, cells + 1) for ends in limits.reshape(3, 2)])
    dx, size, jumps = np.diff(x), len(x), [cells, 2 * cells + 1]
    free = np.ones(size - 1)
    free[jumps] = 0
    difference = sparse.diags([-1.0, 1.0], [0, 1], (size - 1, size)).tocsr()
    mean = abs(difference) / 2
    stiffness = kappa * difference.T @ sparse.diags(free / dx) @ difference
    stiffness += tension * mean.T @ sparse.diags(free * dx) @ mean
    system = sparse.bmat([[stiffness, difference[jumps].T], [difference[jumps], None]], "csc")
    slope = spsolve(system, np.r_[np.zeros(size), c1 * width, c2 * width])[:size]
    return slope @ stiffness @ slope / 2, x, np.r_[0, np.cumsum(mean @ slope * dx)]


@pytest.mark.parametrize(
    "case", [(2.0, 4.0, -2.0, 15.0, 50.0, 1.0), (3.1, 0.3, 0.5, 7.0, 2.0, 1.7)], ids=str
)
def test_energy_and_profile_match_a_numerical_minimisation(case):
    r, c1, c2, *membrane = case
    energy, x, h = minimise(*case)
    apart = minimise(r, c1, 0, *membrane)[0] + minimise(r, 0, c2, *membrane)[0]
    assert_allclose(theory.assembly_energy(*case, length=3), 3 * (energy - apart), 2e-5)
    assert_allclose(theory.assembly_profile(x, *case), np.interp(0, x, h) - h, atol=1e-5)


def test_profile_meets_the_printed_boundary_conditions():
    r, curvatures, kappa, tension, half = 2.4, (0.8, -0.3), 7.0, 11.0, 0.6

    def h_and_derivatives(edge, side):
        x = edge + side * np.linspace(0, 0.4, 30)
        h = -theory.assembly_profile(x, r, *curvatures, kappa, tension, 2 * half)
        return np.array([Polynomial.fit(x, h, 8).deriv(k)(edge) for k in range(4)])

    for centre, curvature in zip((-r / 2, r / 2), curvatures, strict=True):
        minus, plus = (h_and_derivatives(centre + side * half, side) for side in (-1, 1))
        jump, both, angle = plus - minus, plus + minus, curvature * half
        torque = kappa * jump[2] - kappa * half * both[3] + tension * half * both[1]
        force = -kappa * jump[3] + 2 * tension * angle
        assert_allclose(
            [torque, force, jump[1] - 2 * angle, jump[0] - half * both[1]], 0, atol=1e-5
        )


def test_positive_curvature_bulges_upwards_with_that_curvature():
    left, centre, right = theory.assembly_profile([-1.8, -1.5, -1.2], 3.0, 0.7, -0.2)
    assert_allclose((left - 2 * centre + right) / 0.3**2, -0.7)


def test_profile_is_straight_between_assemblies_without_tension_and_tends_to_that():
    x = np.linspace(-4, 4, 33)
    tensionless = theory.assembly_profile(x, 3.0, 0.7, -0.2, tension=0)
    assert_allclose(tensionless[abs(x) <= 1], -0.45 * x[abs(x) <= 1], atol=1e-15)
    assert_allclose(theory.assembly_profile(x, 3.0, 0.7, -0.2, tension=1e-20), tensionless, 1e-8)


def test_assemblies_may_touch_but_not_overlap():
    assert_allclose(theory.assembly_energy(1.0, 4, 4, tension=15), 120)
    with pytest.raises(ValueError, match=r"^r must be at least r_rod.*got 1\.5"):
        theory.assembly_energy(1.5, 4, 4, r_rod=[1, 2])
