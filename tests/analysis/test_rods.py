import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support.states import straight_rods

from memrods.analysis.reading import make_universe
from memrods.analysis.rods import Rods


@pytest.mark.parametrize("seed", range(5))
def test_bent_shuffled_rods_nearly_as_long_as_the_box(seed):
    rng, length = np.random.default_rng(seed), 13.0
    chains = []
    for segments, curvature in [(10, 0.01), (10, 0.4), (20, 0.2), (2, 0.1), (1, 0.1), (10, 0.1)]:
        angle = 1.15 * curvature * np.arange(segments)
        arc = np.column_stack([np.sin(angle), np.cos(angle), 0 * angle]) / curvature
        arc += rng.normal(0, 0.08, arc.shape)
        chains.append(Rotation.random(random_state=rng).apply(arc) + rng.uniform(-50, 50, 3))
    molecules = np.repeat(10 * np.arange(1, 7), [len(chain) for chain in chains])
    order = rng.permutation(len(molecules))
    universe = make_universe(np.vstack(chains)[order], length, 2, molecules[order])
    rods, ts = Rods(universe), universe.trajectory.ts
    assert list(rods.molecules) == [10, 20, 30, 40, 50, 60]
    centres = [chain.mean(axis=0) % length for chain in chains]
    np.testing.assert_allclose(rods.centres(ts), centres, atol=1e-4)
    spans = [np.abs(chain[-1] - chain[0]) for chain in chains]
    np.testing.assert_allclose(np.abs(rods.end_to_end(ts)), spans, atol=1e-4)


def test_end_to_end_runs_from_the_lower_id():
    positions, molecules = straight_rods([[0, 0, 0]], direction=(0, -1, 0))
    universe = make_universe(positions, 12, 2, molecules)
    vectors = Rods(universe).end_to_end(universe.trajectory.ts)
    np.testing.assert_allclose(vectors, [[0, -10.35, 0]], atol=1e-5)


def test_ids_decide_the_ends_of_a_rod_that_touches_itself():
    angle = 2 * np.pi * np.arange(20) / 19.8
    ring = 3.63 * np.column_stack([np.cos(angle), np.sin(angle), 0 * angle])
    universe = make_universe(ring, 30, 2, 1)
    vectors = Rods(universe).end_to_end(universe.trajectory.ts)
    np.testing.assert_allclose(vectors, [ring[-1] - ring[0]], atol=1e-5)


def test_molecules_that_are_not_rods_are_refused():
    with pytest.raises(ValueError, match="molecule 4 has atoms of several types"):
        Rods(make_universe(np.eye(3), 10, [2, 2, 3], 4))
    with pytest.raises(ValueError, match="molecule id 0"):
        Rods(make_universe(np.zeros((1001, 3)), 10, 1, 1))
