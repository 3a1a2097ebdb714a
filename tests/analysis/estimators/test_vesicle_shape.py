import numpy as np
import pytest

from memrods.analysis.estimators.phases import classify_vesicle
from memrods.analysis.estimators.vesicle_shape import VesicleShape
from memrods.analysis.reading import make_universe


def shape(axes, pocket=0.0, warp=(0, 0), noise=0.2):
    """Measure an ellipsoid on a corner of the box, with the share `pocket` as an inner bud.

    `warp` holds the curvatures along x and y with which it is then bent.
    """
    rng = np.random.default_rng(1)
    points = rng.normal(size=(4000, 3))
    points = np.concatenate([points, -points]) / np.tile(np.linalg.norm(points, axis=1), 2)[:, None]
    positions, normals = points * axes, points / axes
    inner = slice(int(pocket * len(points)))
    positions[inner], normals[inner] = 7 * points[inner] + (0, 0, 10), -points[inner]
    slopes = warp * positions[:, :2]
    positions[:, 2] += (slopes * positions[:, :2]).sum(axis=1) / 2
    normals[:, :2] -= slopes * normals[:, 2:]
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    normals += rng.normal(0, noise, normals.shape)
    universe = make_universe(positions, (150, 150, 150), orientations=normals)
    return VesicleShape(universe).measure(universe.trajectory.ts)


def test_a_sphere():
    assert shape((30, 30, 30)) == pytest.approx(
        {"radius": 30, "thickness": 1, "inward": 0}, abs=0.03
    )


@pytest.mark.parametrize(
    ("axes", "pocket", "name"),
    [
        ((30, 30, 30), 0, "compact"),
        ((50, 18, 18), 0, "compact"),
        ((40, 40, 12), 0, "disc"),
        ((42, 42, 4), 0, "disc"),
        ((30, 30, 30), 0.08, "invaginated"),
        ((35, 35, 20), 0.15, "invaginated"),
    ],
)
def test_each_shape_gets_its_name(axes, pocket, name):
    found = shape(axes, pocket)
    assert classify_vesicle(found["thickness"], found["inward"]) == name


@pytest.mark.parametrize(
    ("warp", "name"),
    [((0.02, 0), "disc"), ((0.015, 0.015), "disc"), ((0.1, 0.1), "invaginated")],
    ids=["bent", "saucer", "deep cup"],
)
def test_a_warped_disc_is_invaginated_only_once_its_hollow_side_faces_itself(warp, name):
    found = shape((42, 42, 3), warp=warp)
    assert classify_vesicle(found["thickness"], found["inward"]) == name
