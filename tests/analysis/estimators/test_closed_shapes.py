"""Volumes, tethers, gathering and faces, on constructed shapes."""

import numpy as np
import pytest
from scipy.special import ellipe
from support.states import sheet, sphere

from memrods.analysis.estimators.closed_assembly import Faces, TubeGathering
from memrods.analysis.estimators.enclosed import Enclosure
from memrods.analysis.estimators.tether import Tether
from memrods.analysis.reading import make_universe

BOX = [44, 60, 60]


def measured(kind, *arguments, **state):
    universe = make_universe(**state)
    return kind(universe, *arguments).measure(universe.trajectory.ts)


def tube(rings=40, around=40, radius=7.0):
    """Return positions along x, their normals, and each one's ring and place in it."""
    ring, place = np.divmod(np.arange(rings * around), around)
    turn = 2 * np.pi * place / around
    normals = np.column_stack([0 * turn, np.cos(turn), np.sin(turn)])
    return radius * normals + np.outer(1.1 * ring, [1, 0, 0]), normals, ring, place


def test_a_noisy_prolate_vesicle_with_a_stray_particle_has_its_volume():
    points, radius = sphere(2500, noise=0.1)
    axes = np.array([1.5, 0.8, 0.8])
    normals = points / axes / radius + np.random.default_rng(1).normal(0, 0.1, points.shape)
    positions, normals = np.vstack([points * axes, [0, 30, 30]]), np.vstack([normals, [0, 1, 0]])
    found = measured(Enclosure, positions=positions, box_lengths=[90] * 3, orientations=normals)
    a, b, _ = radius * axes
    e = np.sqrt(1 - (b / a) ** 2)
    area, volume = 2 * np.pi * b**2 * (1 + a / b / e * np.arcsin(e)), 4 / 3 * np.pi * a * b**2
    expected = [area, volume, volume / (4 / 3 * np.pi * (area / 4 / np.pi) ** 1.5)]
    assert list(found.values()) == pytest.approx(expected, rel=0.015)


def test_a_flattened_tube_encloses_its_ellipse():
    positions, normals, *_ = tube()
    axes = np.array([1, 1.2, 0.8])
    state = {"positions": positions * axes, "box_lengths": BOX, "orientations": normals / axes}
    found = measured(Enclosure, "tube", **state)
    section, perimeter = np.pi * 49 * 0.96, 4 * 8.4 * ellipe(1 - 4 / 9)
    expected = [44 * perimeter, 44 * section, 4 * np.pi * section / perimeter**2]
    assert list(found.values()) == pytest.approx(expected, rel=0.02)


def test_a_tether_has_its_size_and_sorts_what_was_put_on_it():
    base, side = sheet(50, noise=0.05)
    wall, normals, ring, _ = tube(rings=30, around=28, radius=5)
    positions = np.vstack([base, wall[:, [1, 2, 0]] + [side / 2, side / 2, 3]])
    normals = np.vstack([np.tile([0, 0, 1], (len(base), 1)), normals[:, [1, 2, 0]]])
    types = np.ones(len(positions), int)
    types[: len(base) : 21] = 2
    types[len(base) :: 4] = 2
    state = {"box_lengths": [side, side, 200], "molecules": 0}
    found = measured(Tether, positions=positions, types=types, orientations=normals, **state)
    assert found["tether_length"] == pytest.approx(1.1 * ring.max(), abs=3)
    assert found["tether_radius"] == pytest.approx(5, rel=0.05)
    assert found["sorting_2"] == pytest.approx(0.25 * 21, rel=0.05)

    # Proteins that crowd on the foot and on the tip change nothing.
    tip = sphere(250)[0]
    tip = tip[tip[:, 2] > 0]
    is_foot = np.linalg.norm(positions - [side / 2, side / 2, 0], axis=1) < 12
    types[: len(base)][is_foot[: len(base)]] = 2
    crowded = measured(
        Tether,
        positions=np.vstack([positions, tip + np.array([side / 2, side / 2, 36])]),
        types=np.append(types, np.full(len(tip), 2)),
        orientations=np.vstack([normals, tip]),
        **state,
    )
    assert crowded["flat_coverage_2"] == pytest.approx(1 / 21, rel=0.05)
    assert crowded["sorting_2"] == pytest.approx(0.25 * 21, rel=0.05)

    flat = measured(Tether, positions=base, orientations=[0, 0, 1], **state)
    assert flat["tether_length"] == 0
    assert np.isnan(flat["tether_radius"])


@pytest.mark.parametrize(
    ("ridges", "rings", "expected"),
    [(2, 40, (1, 0, 2)), (2, 4, (1, 1, 1)), (3, 40, (0, 0, 3)), (4, 40, (0, 0, 4))],
)
def test_ridges_of_rods_on_a_tube(ridges, rings, expected):
    positions, _, ring, place = tube(around=48, radius=8.4)
    ridge, offset = np.divmod(place, 48 // ridges)
    in_rod = (offset < 5) & (ring < rings)
    molecules = in_rod * (1 + ring * ridges + ridge)
    state = {
        "positions": positions,
        "box_lengths": BOX,
        "types": 1 + in_rod,
        "molecules": molecules,
    }
    found = measured(TubeGathering, **state) | measured(Faces, **state)
    assert list(found.values()) == pytest.approx(expected, abs=0.03)
