import numpy as np
import pytest
from numpy.testing import assert_allclose

from memrods import theory


def unit(angle):
    return np.stack([np.cos(angle), np.sin(angle)], axis=-1)


def test_theta1_is_anticlockwise_and_theta2_clockwise_however_the_pair_is_turned():
    turn = np.linspace(0, 7, 15)
    theta1, theta2 = theory.pair_angles(3 * unit(turn), unit(turn + 0.3), unit(turn + np.pi - 0.5))
    assert_allclose(theta1, 0.3)
    assert_allclose(theta2, 0.5)


def test_length_sense_and_z_of_an_axis_do_not_matter():
    assert_allclose(theory.pair_angles([2, 0, 1], [-5, -5, 3], [0, -1, 9]), [np.pi / 4, np.pi / 2])


def test_s1_and_s2():
    assert_allclose([theory.s1(np.pi / 3), theory.s2(np.pi / 3, np.pi / 6)], [1 / 4, 3 / 16])


@pytest.mark.parametrize("axis", [[0, 0, 1], [1, 2, 3, 4], 1.0])
def test_an_axis_with_no_direction_in_the_plane_is_refused(axis):
    with pytest.raises(ValueError, match="axis2"):
        theory.pair_angles([1, 0], [1, 0], axis)
