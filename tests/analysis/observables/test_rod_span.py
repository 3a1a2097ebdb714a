import numpy as np
import pytest
from support.states import sheet

from memrods.analysis.observables import RodSpan
from memrods.analysis.reading import make_universe


def wave(amplitude):
    positions, length = sheet(40)
    positions[:, 2] = amplitude * np.sin(2 * np.pi * positions[:, 0] / length)
    return positions, length


def test_a_sheet_that_drifts_through_z_and_fills_most_of_it():
    positions, length = wave(8)
    drifting = [positions + np.array([0, 0, z]) for z in np.linspace(-30, 30, 13)]
    universe = make_universe(drifting, [length, length, 20], 2, np.arange(1600) // 10 + 1)
    assert RodSpan(universe).run().results.z_rm == pytest.approx(8 / np.sqrt(2), rel=1e-5)


def test_rods_far_apart_in_z_are_joined_through_the_membrane():
    positions, length = wave(8)
    on_crests = np.abs(positions[:, 2]) > 7.9
    universe = make_universe(positions, [length, length, 20], 1 + on_crests, on_crests)
    assert RodSpan(universe).run().results.z_rm == pytest.approx(positions[on_crests, 2].std())


def test_evaporated_particles_change_nothing():
    positions, length = wave(3)
    positions[:3, 2] = [9, 15, 24]
    molecules = (np.arange(1600) >= 800).astype(int)
    universe = make_universe(positions, [length, length, 30], 1 + molecules, molecules)
    assert RodSpan(universe).run().results.z_rm == pytest.approx(3 / np.sqrt(2), rel=1e-5)


def test_no_rods_give_nan():
    assert np.isnan(RodSpan(make_universe(wave(1)[0], 50)).run().results.z_rm).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("height", [15, 7])
def test_a_wave_taller_than_the_box(height):
    positions, length = wave(8)
    universe = make_universe(positions, [length, length, height], 2, 1)
    assert RodSpan(universe).run().results.z_rm == pytest.approx(8 / np.sqrt(2), rel=1e-5)


def test_a_membrane_that_meets_its_image_gives_a_warning():
    positions, length = wave(0)
    positions[:10, :] = np.arange(10)[:, None] * [0, 0, 1]
    with pytest.warns(UserWarning, match="larger Lz"):
        RodSpan(make_universe(positions, [length, length, 10], 2, 1)).run()
