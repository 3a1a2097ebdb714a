import numpy as np
import pytest
from support.states import straight_rods

from memrods.analysis.estimators.rod_kinds import RodCurvature, Segregation
from memrods.analysis.reading import make_universe

BOX = [60, 60, 60]


def arc(radius, plane):
    """Return a rod on a circle in the x-`plane` plane, and the circle's outward normals."""
    turns = 1.15 / radius * np.arange(10)
    normals = np.zeros((10, 3))
    normals[:, 0], normals[:, plane] = np.sin(turns), np.cos(turns)
    return radius * normals, normals


def test_curvature_has_the_sign_of_the_bulge_and_ignores_bends_within_the_membrane():
    (upright, outwards), (lying, _) = arc(5, plane=2), arc(5, plane=1)
    orientations = np.vstack([3 * outwards, -outwards, np.tile([0, 0, 1], (12, 1))])
    molecules = np.repeat([1, 2, 3, 4], [10, 10, 10, 2])
    positions = np.vstack([upright, upright + 20, lying + 40, upright[:2] + 10])
    universe = make_universe(positions, BOX, molecules + 1, molecules, orientations)
    found = RodCurvature(universe).run().table().iloc[0]
    assert list(found["curvature_2":]) == pytest.approx(
        [0.2, -0.2, 0, np.nan], abs=1e-4, nan_ok=True
    )


def test_segregation_counts_side_by_side_neighbours_across_the_boundary():
    # A row A A A B with only nearest neighbours in reach, and a lone C.
    positions, molecules = straight_rods([[9, y, 9] for y in (-4, -1, 2, 5, 30)])
    universe = make_universe(positions, BOX, np.array([0, 2, 2, 2, 3, 4])[molecules], molecules)
    found = Segregation(universe).run().table().iloc[0]
    assert list(found["like_2":]) == pytest.approx([4 / 5, 0, np.nan], nan_ok=True)


def test_rods_at_random_are_beside_their_own_kind_in_proportion_to_its_number():
    rng = np.random.default_rng(1)
    positions, molecules = straight_rods(rng.uniform(0, 60, (4000, 3)), segments=2)
    universe = make_universe(positions, BOX, np.where(molecules <= 1000, 2, 3), molecules)
    found = Segregation(universe).run().results
    assert (*found.like_2, *found.like_3) == pytest.approx((0.25, 0.75), abs=0.02)
