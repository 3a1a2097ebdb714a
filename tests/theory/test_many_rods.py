import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import exact_theory as exact

from memrods import theory

POSITIONS = np.array([[0.0, 0.0], [3.0, 0.5], [-0.5, 3.5], [4.0, -3.0]])
ANGLES = np.array([0.3, 1.4, -0.8, 2.5])
CURVATURES = np.array([0.5, -0.3, 0.0, 0.8])
KAPPA, R_ROD = 11.0, 1.3

every_tension = pytest.mark.parametrize("tension", [0.0, 1e-12, 0.5, 11.0, 1e6])


def solve(tension, positions=POSITIONS, angles=ANGLES):
    return theory.solve_rods(positions, angles, CURVATURES, KAPPA, tension, R_ROD)


@every_tension
def test_energy_and_height_match_the_exact_matrix(tension):
    matrix = exact.matrix(POSITIONS, ANGLES, KAPPA, tension, R_ROD)
    multipliers = exact.mp.lu_solve(matrix, list(CURVATURES))
    energy = KAPPA / 2 * exact.mp.fdot(multipliers, CURVATURES)
    isolated = KAPPA / 2 * (CURVATURES @ CURVATURES) / matrix[0, 0]
    solution = solve(tension)
    assert_allclose(solution.energy, float(energy), 1e-11)
    assert_allclose(solution.interaction_energy, float(energy - isolated), 1e-11)

    points = np.array([[1.5, -1.0], [-4.0, 1.0], [30.0, 20.0]])
    h = [
        sum(
            multiplier * exact.along_rods([angle], *(point - centre), KAPPA, tension)
            for multiplier, angle, centre in zip(multipliers, ANGLES, POSITIONS, strict=True)
        )
        for point in points
    ]
    height, expected = solution.height(*points.T), -np.array(h, float)
    if tension == 0:
        height, expected = np.diff(height), np.diff(expected)
    assert_allclose(height, expected, 1e-10)


@every_tension
def test_forces_and_torques_are_differences_of_the_energy(tension):
    state, step = np.column_stack([POSITIONS, ANGLES]), 1e-5

    def energy(state):
        return solve(tension, state[:, :2], state[:, 2]).interaction_energy

    shifts = step * np.eye(state.size).reshape(-1, *state.shape)
    expected = np.array([energy(state - s) - energy(state + s) for s in shifts]) / (2 * step)
    solution = solve(tension)
    found = np.column_stack([solution.forces, solution.torques]).ravel()
    assert_allclose(found, expected, atol=1e-8 * abs(expected).max())


@every_tension
def test_the_surface_bulges_up_with_each_rods_curvature(tension):
    offsets = np.array([[-1e-4], [0], [1e-4]])
    x, y = POSITIONS[:, 0] + offsets * np.cos(ANGLES), POSITIONS[:, 1] + offsets * np.sin(ANGLES)
    curvature = np.diff(solve(tension).height(x, y), 2, axis=0)[0] / 1e-8
    assert_allclose(curvature, -CURVATURES, atol=1e-5)


@every_tension
def test_the_cap_joins_the_field_without_a_step_or_a_kink(tension):
    r, phi = R_ROD + 1e-6 * np.array([[-2], [-1], [1], [2]]), np.linspace(0, np.pi, 7)
    rod = theory.solve_rods([[0, 0]], 0.2, 1.0, KAPPA, tension, R_ROD)
    inside, across, outside = np.diff(rod.height(r * np.cos(phi), r * np.sin(phi)), axis=0) / 1e-6
    assert_allclose([inside, across / 2], [outside, outside], atol=1e-4)


def test_height_differences_tend_to_the_tensionless_ones():
    x = np.linspace(-5, 5, 21)
    assert_allclose(np.diff(solve(1e-14).height(x, 0.3)), np.diff(solve(0).height(x, 0.3)), 1e-8)


def test_one_and_two_rods_are_the_special_cases():
    pair = theory.pair_energy_parts(3.0, 0.4, 1.9, 4, -2, tension=5)
    two = theory.solve_rods([[0, 0], [3, 0]], [0.4, np.pi - 1.9], [4, -2], tension=5)
    assert_allclose([two.energy, two.interaction_energy], [pair.total, pair.interaction], 1e-12)
    one = theory.solve_rods([[1, 2]], 0.4, 4)
    assert_allclose(one.energy, 4 * np.pi / 3 * 15 * 16)
    assert one.interaction_energy == 0 and not one.forces.any() and not one.torques.any()


def test_a_thousand_rods_exert_no_net_force_or_torque_in_any_order_or_frame():
    rng = np.random.default_rng(3)
    positions = 4.0 * np.argwhere(np.ones((40, 25))) + rng.uniform(-0.5, 0.5, (1000, 2))
    angles, curvatures = rng.uniform(0, np.pi, 1000), rng.normal(size=1000)
    rods = theory.solve_rods(positions, angles, curvatures, tension=1)
    (x, y), (fx, fy) = positions.T, rods.forces.T
    assert abs(rods.forces).max() > 1
    assert_allclose([fx.sum(), fy.sum(), (x * fy - y * fx + rods.torques).sum()], 0, atol=1e-8)

    turn = np.array([[np.cos(1), np.sin(1)], [-np.sin(1), np.cos(1)]])
    moved = positions[::-1] @ turn + 1000
    other = theory.solve_rods(moved, angles[::-1] + 1, curvatures[::-1], tension=1)
    assert_allclose(other.energy, rods.energy, 1e-11)
    assert_allclose(other.forces[::-1], rods.forces @ turn, atol=1e-8)


def test_rods_that_are_too_close_are_named():
    assert theory.solve_rods([[9, 9], [0, 0], [0, 1.42]], 0, 1).energy > 0
    with pytest.raises(ValueError, match=r"too close.*positive definite.*1 and 2, 1\.41 r_rod"):
        theory.solve_rods([[9, 9], [0, 0], [0, 1.41]], 0, 1)
    with pytest.raises(ValueError, match="rods 0 and 2 are the same"):
        theory.solve_rods([[0, 0], [9, 9], [0, 0]], 0, 1)


def test_a_row_needs_more_room_than_any_of_its_pairs():
    row = np.column_stack([np.zeros(100), np.arange(100)])
    assert theory.solve_rods(1.82 * row, 0, 1).energy > 0
    with pytest.raises(ValueError, match="too close"):
        theory.solve_rods(1.80 * row, 0, 1)


@pytest.mark.parametrize(
    "wrong",
    [
        {"positions": [0, 0]},
        {"positions": np.ones((4, 3))},
        {"positions": np.empty((0, 2))},
        {"angles": [0, 1]},
        {"curvatures": np.ones((4, 1))},
        {"tension": [0, 1]},
    ],
)
def test_wrong_shapes_are_named(wrong):
    arguments = {"positions": POSITIONS, "angles": ANGLES, "curvatures": CURVATURES} | wrong
    with pytest.raises(ValueError, match=f"^{next(iter(wrong))} must"):
        theory.solve_rods(**arguments)
