"""The classifier on constructed states. Rods are rows of (centre, end-to-end vector, normal)."""

import numpy as np
import pytest

from memrods.analysis.estimators.assembly import AssemblyOrder, Tubules
from memrods.analysis.estimators.phases import classify
from memrods.analysis.observables import Combined
from memrods.analysis.reading import make_universe

SIDE, SPACING = 114.0, 1.9
X, Y, Z = np.eye(3)


def band(x, count, axis=9 * X, z=0.0):
    return [((x, SPACING * k, z), axis, Z) for k in range(count)]


def scattered(rng, count):
    return [
        ((*rng.uniform(0, SIDE, 2), 0), (9.4 * np.cos(angle), 9.4 * np.sin(angle), 0), Z)
        for angle in rng.uniform(0, np.pi, count)
    ]


def dispersed(rng):
    return scattered(rng, 104), scattered(rng, 208)


def stripes(rng):
    first = [rod for x in (0, 21, 42) for rod in band(x, 35, z=3)]
    second = [rod for x in (-10.5, 10.5, 31.5, 52.5) for rod in band(x, 35, z=1)]
    return first, second + scattered(rng, 68)


def bumps(rng):
    first = [rod for x in (0, 38, 76) for rod in band(x, 35, z=5)]
    legs = [
        rod
        for x in (0, 38, 76)
        for side in (-1, 1)
        for rod in band(x + 10 * side, 35, axis=8.5 * side * X - 4 * Z, z=2)[::2]
    ]
    return first, legs + scattered(rng, 100)


def deep_stripes(rng):
    """Ridges and valleys with 6σ of bare wall between the tips."""
    first = [rod for x in (0, 22, 44) for rod in band(x, 35, axis=6.5 * X, z=9)]
    second = [rod for x in (-11, 11, 33, 55) for rod in band(x, 35, axis=8 * X, z=4)]
    return first, second + scattered(rng, 68)


def walls(rng):
    """Bumps whose legs begin at the foot of a bare wall."""
    first = [rod for x in (0, 38, 76) for rod in band(x, 35, axis=6.5 * X, z=10)]
    legs = [
        rod
        for x in (0, 38, 76)
        for side in (-1, 1)
        for rod in band(x + 9 * side, 35, axis=8 * side * X - 5 * Z, z=1)[::2]
    ]
    return first, legs + scattered(rng, 100)


def arcs(turn):
    """Bands on the rims of upright discs."""
    normals = [np.sin(a) * Y + np.cos(a) * Z for a in np.linspace(-turn / 2, turn / 2, 21)]
    radius = 20 * SPACING / turn
    return [
        ((x, 0, 0) + radius * (n - Z) + 12 * Z, 6 * X, n)
        for x in range(0, 110, 22)
        for n in normals
    ]


def semicircles(rng):
    return arcs(np.pi), scattered(rng, 208)


def mussels(rng):
    return arcs(1.7 * np.pi), scattered(rng, 208)


def arched_walls(rng):
    return arcs(0.72 * np.pi), scattered(rng, 208)


def low_hills(rng):
    return arcs(np.pi / 3), scattered(rng, 208)


def order(kinds, rng, noise=0.0, shift=(0, 0, 50), turn=False):
    rods = np.array([[np.asarray(v, dtype=float) for v in rod] for kind in kinds for rod in kind])
    centres, axes, normals = rods.transpose(1, 0, 2)
    centres = centres + rng.normal(0, 0.6 * noise, centres.shape)
    axes = (axes + rng.normal(0, 1.2 * noise, axes.shape)) * rng.choice([-1, 1], (len(axes), 1))
    positions = (centres[:, None] + np.linspace(-0.5, 0.5, 10)[:, None] * axes[:, None]).reshape(
        -1, 3
    )
    orientations = np.repeat(normals, 10, axis=0) + rng.normal(0, 0.3 * noise, positions.shape)
    axis_order = [1, 0, 2] if turn else [0, 1, 2]
    universe = make_universe(
        positions[:, axis_order] + shift,
        (SIDE, SIDE, 100),
        types=np.repeat([2, 3], [10 * len(kind) for kind in kinds]),
        molecules=np.repeat(np.arange(len(rods)) + 1, 10),
        orientations=orientations[:, axis_order],
    )
    parts = [kind(universe) for kind in (AssemblyOrder, Tubules)]
    return Combined(universe, parts).measure(universe.trajectory.ts)


@pytest.mark.parametrize("noise", [0, 1])
@pytest.mark.parametrize(
    ("build", "phase"),
    [
        (dispersed, "dispersed"),
        (stripes, "stripe"),
        (deep_stripes, "stripe"),
        (bumps, "isolated bump"),
        (walls, "isolated bump"),
        (low_hills, "isolated bump"),
        (arched_walls, "wall"),
        (semicircles, "tubule"),
        (mussels, "tubule"),
    ],
)
def test_each_state_gets_its_name(build, phase, noise):
    for seed in range(5):
        rng = np.random.default_rng(seed)
        found = order(build(rng), rng, noise)
        # These states have no membrane, so the measures that need one have stand-ins.
        stand_ins = {"in_bands": found["banded"], "striped": found["stripe_order"]}
        assert classify(found | stand_ins) == phase, found


@pytest.mark.parametrize(
    ("build", "stripe_order"), [(stripes, 1), (deep_stripes, 1), (bumps, 0), (walls, 0)]
)
def test_perfect_states_have_extreme_order(build, stripe_order):
    rng = np.random.default_rng(0)
    found = order(build(rng), rng)
    assert (found["banded"], found["curled"], found["stripe_order"]) == (1, 0, stripe_order)


def test_chance_makes_no_legs_and_no_stripes():
    rng = np.random.default_rng(0)
    assert order(dispersed(rng), rng)["stripe_order"] < 0.1
    bands = [rod for x in (0, 38, 76) for rod in band(x, 35)]
    chance = [order((bands, scattered(rng, 208)), rng) for _ in range(10)]
    assert np.mean([found["stripe_order"] for found in chance]) < 0.05
    assert abs(np.mean([found["leg_order"] for found in chance])) < 0.05


@pytest.mark.parametrize("height", [0, 15])
@pytest.mark.parametrize(("axis", "leg_order"), [(9 * X, 1), (8 * X + 4 * Z, 1), (9 * Y, -1)])
def test_leg_order_is_the_same_however_tall_the_wall(height, axis, leg_order):
    legs = band(-11, 20, axis) + band(11, 20, axis) + band(50, 20, 9 * Y)
    found = order((band(0, 20, z=height), legs), np.random.default_rng(0))
    assert found["leg_order"] == pytest.approx(leg_order, abs=1e-4)


def test_legs_need_a_band():
    assert np.isnan(order((band(0, 2), band(10, 5)), np.random.default_rng(0))["leg_order"])


def test_bands_a_period_apart_are_no_stripe_without_rods_between_them():
    rng = np.random.default_rng(0)
    assert order((stripes(rng)[0], []), rng)["stripe_order"] == 0


def test_order_ignores_where_the_boundaries_cut():
    state = stripes(np.random.default_rng(0))
    found = [
        order(state, np.random.default_rng(1), 1, *view)
        for view in [((30, 20, 50), False), ((100, 90, -2), True)]
    ]
    assert found[0] == pytest.approx(found[1], abs=1e-5)


def pleats(turn, wall):
    """Alternating bands of circular rods, which straight bare walls join without a kink."""
    angles = np.linspace(-turn / 2, turn / 2, 10)
    outwards = np.column_stack([np.sin(angles), 0 * angles, np.cos(angles)])
    ridge = 11 / turn * (outwards - outwards[0])
    rods, normals, start = [], [], np.array([10.0, 0, 50])
    for flip in [X + Z, X - Z] * 3:
        rods += [start + ridge * flip + SPACING * k * Y for k in range(10)]
        normals += [outwards * flip * flip[2]] * 10
        start = start + (ridge[-1] + wall * (np.cos(turn / 2) * X - np.sin(turn / 2) * Z)) * flip
    types = np.repeat([2, 3] * 3, 100)
    molecules = np.repeat(np.arange(60) + 1, 10)
    universe = make_universe(np.vstack(rods), (200, 60, 100), types, molecules, np.vstack(normals))
    return AssemblyOrder(universe).measure(universe.trajectory.ts)


@pytest.mark.parametrize("degrees", [20, 120, 180, 200])
@pytest.mark.parametrize(("wall", "stripe_order"), [(1, 1), (5, 1), (9, 1), (11, 0)])
def test_curved_rods_make_stripes_however_steep_the_walls(degrees, wall, stripe_order):
    assert pleats(np.radians(degrees), wall)["stripe_order"] == stripe_order
