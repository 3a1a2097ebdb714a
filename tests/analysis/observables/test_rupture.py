import numpy as np
import pytest
from support.states import sheet, sphere

from memrods.analysis.observables import Rupture
from memrods.analysis.reading import make_universe

FLAT, LENGTH = sheet(40, noise=0.12)
BALL, RADIUS = sphere(2000, noise=0.12)


def counts(positions, box):
    universe = make_universe(positions, box)
    return tuple(Rupture(universe).measure(universe.trajectory.ts).values())


def pierced(positions, centre, radius, period=1e9):
    offsets = (positions - centre + period / 2) % period - period / 2
    return positions[np.linalg.norm(offsets, axis=1) > radius]


def test_intact_membranes_across_the_boundaries():
    assert counts(FLAT, LENGTH) == (0, 1, 0, 0)
    assert counts(BALL, 2 * RADIUS + 4) == (0, 1, 0, 0)


@pytest.mark.parametrize("radius", [2.0, 3.0, 6.0])
def test_a_narrow_tube_is_intact(radius):
    around = 2 * round(np.pi * radius / 1.118)
    flat, length = sheet(around, noise=0.1)
    turn, distance = 2 * np.pi * flat[:, 1] / length, radius + flat[:, 2]
    tube = np.column_stack([flat[:, 0], distance * np.cos(turn), distance * np.sin(turn)])
    assert counts(tube, [length, 30, 30]) == (0, 1, 0, 0)


@pytest.mark.parametrize("radius", [2.5, 4.0, 10.0])
def test_pores(radius):
    assert counts(pierced(FLAT, 0, radius, LENGTH), LENGTH) == (1, 1, 0, 1)
    one = pierced(BALL, BALL[0], radius)
    assert counts(one, 40) == (1, 1, 0, 1)
    assert counts(pierced(one, BALL[-1], radius), 40) == (2, 1, 0, 1)


def test_vacancies_and_evaporated_particles_are_no_rupture():
    positions = FLAT.copy()
    positions[[100, 101, 700], 2] = [10, 10, 20]
    assert counts(positions, LENGTH) == (0, 1, 3, 0)


def test_a_sheet_torn_across_has_two_edges():
    assert counts(FLAT, [LENGTH, LENGTH + 6, 30]) == (2, 1, 0, 1)


def test_a_vesicle_that_has_budded_off():
    assert counts(np.vstack([BALL, sphere(300)[0] + 20]), 60) == (0, 2, 0, 1)
