import numpy as np
import pytest

from memrods.analysis.estimators.tube import TubeShape, rigidity_from_force
from memrods.analysis.estimators.uncertainty import Estimate, exact
from memrods.analysis.reading import make_universe

BOX = [80, 60, 60]


def cylinder(x, turn, radius=8.0):
    return np.column_stack(np.broadcast_arrays(x, radius * np.cos(turn), radius * np.sin(turn)))


def tube():
    ring, place = np.divmod(np.arange(80 * 40), 40)
    return cylinder(ring + 0.5, 2 * np.pi * place / 40)


def test_a_bent_noisy_tube_across_the_boundary_keeps_its_radius():
    positions = tube()
    positions[:, 1] += 3 * np.sin(2 * np.pi * positions[:, 0] / 80)
    positions += np.random.default_rng(1).normal(0, 0.1, positions.shape)
    found = TubeShape(make_universe(positions, BOX)).run().results
    assert found.radius == pytest.approx([8], abs=0.01)
    assert found.roundness == pytest.approx([1], abs=0.01)


def test_a_flattened_tube_has_the_ratio_of_its_axes():
    found = TubeShape(make_universe(tube() * [1, 0.5, 1], BOX)).run().results
    assert found.roundness == pytest.approx([0.5], abs=1e-4)


def test_rods_around_along_and_oblique():
    steps = 1.15 * np.arange(10)
    rods = [
        cylinder(5 + steps * np.cos(a), steps * np.sin(a) / 8) for a in (np.pi / 2, 0, np.pi / 4)
    ]
    molecules = np.repeat([1, 2, 3, 0], [10, 10, 10, 3200])
    universe = make_universe(np.vstack([*rods, tube()]), BOX, molecules + 1, molecules)
    found = TubeShape(universe).run().table().iloc[0]
    assert list(found["around_2":]) == pytest.approx([1, -1, 0], abs=1e-3)


def test_the_force_is_the_slope_of_the_bending_energy_at_constant_area():
    kappa, area, length = 15, 2000, 40

    def energy(length):
        return kappa / 2 * area * (2 * np.pi * length / area) ** 2

    force = energy(length + 0.5) - energy(length - 0.5)
    found = rigidity_from_force(Estimate(force, force / 10, 5), exact(area / (2 * np.pi * length)))
    assert (found.value, found.error, found.dof) == pytest.approx((kappa, kappa / 10, 5))
