import MDAnalysis
import numpy as np
import pandas as pd
import pytest
from support.states import sheet, sphere

from memrods.analysis.estimators.bare_sheet import Diffusion
from memrods.analysis.observables import Combined, Gyration, ProjectedArea, standard_observables
from memrods.analysis.reading import make_universe


def growing():
    points, radius = sphere(200)
    return make_universe([points * (1 + 0.1 * n) for n in range(6)], 30), radius


def test_each_frame_is_read_once():
    universe, radius = growing()
    read = []
    universe.trajectory.add_transformations(lambda ts: read.append(ts.frame) or ts)
    table = Combined(universe, standard_observables(universe)).run(1, 6, 2).table()
    assert [frame for frame in read if frame] == [1, 3, 5]
    assert list(table) == ["step", "area_xy", "z_rm", "r_g", "asphericity"]
    assert list(table.step) == [1, 3, 5]
    np.testing.assert_allclose(table.r_g / radius, [1.1, 1.3, 1.5], rtol=1e-4)


def test_a_column_cannot_be_measured_twice():
    universe, _ = growing()
    with pytest.raises(ValueError, match="area_xy"):
        Combined(universe, [ProjectedArea(universe), ProjectedArea(universe)])


@pytest.mark.filterwarnings("ignore:Reader has no dt")
def test_any_universe_with_an_orthogonal_box_will_do():
    points, radius = sphere(200)
    universe = MDAnalysis.Universe.empty(200, trajectory=True)
    universe.atoms.positions, universe.dimensions = points % 20, [20, 20, 20, 90, 90, 90]
    assert Gyration(universe).run().results.r_g == pytest.approx(radius, rel=1e-4)
    universe.dimensions = [20, 20, 20, 90, 90, 60]
    with pytest.raises(ValueError, match="orthogonal"):
        Gyration(universe).run()


def test_several_processes_give_the_same_table():
    flat, side = sheet(12)
    walk = flat + np.random.default_rng(0).normal(0, 0.02, (9, *flat.shape)).cumsum(axis=0)
    universe = make_universe(walk, [side, side, 30])

    def table(**options):
        parts = [*standard_observables(universe), Diffusion(universe, interval=1, lag=1)]
        return Combined(universe, parts).run(1, **options).table()

    serial = table()
    assert serial["diffusion"].notna().sum() == 6
    pd.testing.assert_frame_equal(table(backend="multiprocessing", n_workers=3), serial)
