import itertools

import numpy as np
import pytest
from support.states import straight_rods

from memrods.analysis.observables import ClusterSize
from memrods.analysis.reading import make_universe


def measure(centres, types, box, **options):
    positions, molecules = straight_rods(centres)
    universe = make_universe(positions, box, np.repeat(types, 10), molecules)
    return ClusterSize(universe, **options).measure(universe.trajectory.ts)


@pytest.mark.parametrize("axis", range(3))
def test_a_chain_of_rods_across_a_boundary(axis):
    centres = np.zeros((6, 3))
    centres[:, axis] = [-4.9, 0, 4.9, 10, 14, 7]
    # The rod of type 5 lies between two clusters of type 2 and does not join them.
    assert measure(centres, [2] * 5 + [5], 40) == {"n_cl_2": (9 + 4) / 5, "n_cl_5": 1}


def test_the_cutoff_is_exclusive_and_can_be_set():
    centres = [[8, 8, 8], [8, 13, 8]]
    assert measure(centres, [2, 2], 40) == {"n_cl_2": 1}
    assert measure(centres, [2, 2], 40, cutoff=5.01) == {"n_cl_2": 2}
    with pytest.raises(ValueError, match="cutoff"):
        measure(centres, [2, 2], 40, cutoff=-1)


def test_random_rods_against_brute_force():
    box = np.array([50, 45, 12])
    centres = np.random.default_rng(3).uniform(0, 1, (90, 3)) * box
    shifts = np.array(list(itertools.product([-1, 0, 1], repeat=3))) * box
    distances = np.linalg.norm(centres[:, None, None] - centres[:, None] + shifts, axis=-1)
    reach = np.linalg.matrix_power(distances.min(axis=-1) < 5, 90)
    assert reach.sum() > 2 * 90
    assert measure(centres, [2] * 90, box) == {"n_cl_2": pytest.approx(reach.sum() / 90)}
