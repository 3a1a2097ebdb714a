"""What must not matter: labels, the frame of reference, and the shape of the box."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import oracle
from support.engine import assert_close, paths

PATCH = oracle.sheet(
    9,
    [(2, 8, 0.4), (3, 5, -0.25)],
    roughness=0.12,
    coefficients={(1, 2): (7, 12, 0.1), (2, 2): (15, 9, -0.2), (3, 3): (4, 20, 0)},
)
FREE = replace(PATCH, box=np.array([60, 60, 60]))

pytestmark = pytest.mark.parametrize(("keywords", "tolerance"), paths())


def assert_same(state, other, tolerance, convert=lambda rows: rows):
    assert state.energy == pytest.approx(other.energy, rel=tolerance)
    assert_close(state.force, convert(other.force), tolerance)
    assert_close(state.torque, convert(other.torque), tolerance)


def test_relabelling_ids(compute, keywords, tolerance):
    order = np.random.default_rng(1).permutation(len(PATCH.x))
    chains = [list(np.argsort(order)[chain][::-1]) for chain in PATCH.chains]
    shuffled = replace(
        PATCH, x=PATCH.x[order], t=PATCH.t[order], types=PATCH.types[order], chains=chains
    )
    assert_same(
        compute(shuffled, keywords), compute(PATCH, keywords), tolerance, lambda f: f[order]
    )


def test_relabelling_types(compute, keywords, tolerance):
    new = [0, 3, 1, 2]
    relabelled = replace(
        PATCH,
        types=np.take(new, PATCH.types),
        curvatures={new[kind]: value for kind, value in PATCH.curvatures.items()},
        coefficients={
            tuple(sorted((new[a], new[b]))): value for (a, b), value in PATCH.coefficients.items()
        },
    )
    assert_same(compute(relabelled, keywords), compute(PATCH, keywords), tolerance)


def test_rotating(compute, keywords, tolerance):
    rotation = Rotation.from_rotvec([0.7, -1.9, 0.4])
    rotated = replace(FREE, x=rotation.apply(FREE.x), t=rotation.apply(FREE.t))
    assert_same(compute(rotated, keywords), compute(FREE, keywords), tolerance, rotation.apply)


def test_moving_far_from_the_origin(compute, keywords, tolerance):
    distant = replace(PATCH, origin=(10_000.3, -30_000.7, 5_000.1))
    assert_same(compute(distant, keywords), compute(PATCH, keywords), tolerance)


def test_lying_across_the_boundary_in_z(compute, keywords, tolerance):
    shifted = replace(PATCH, x=PATCH.x + np.array([3.3, 4.4, 15]))
    assert_same(compute(shifted, keywords), compute(PATCH, keywords), tolerance)


def test_the_length_of_the_orientations(compute, keywords, tolerance):
    lengths = np.random.default_rng(2).uniform(0.1, 5, (len(PATCH.x), 1))
    scaled = replace(PATCH, t=PATCH.t * lengths)
    assert_same(compute(scaled, keywords), compute(PATCH, keywords), tolerance)


@pytest.mark.parametrize(
    "change",
    [
        "change_box all triclinic xy final 10 xz final -5",
        "change_box all boundary s s f",
        "change_box all z final -5000 5000\natom_modify sort 1000 50",
    ],
)
def test_the_box_around_a_free_patch(compute, keywords, tolerance, change):
    centred = replace(FREE, x=FREE.x + 20)
    assert_same(compute(centred, keywords, after=change), compute(centred, keywords), tolerance)
