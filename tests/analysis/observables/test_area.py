import numpy as np

from memrods.analysis.observables import ProjectedArea
from memrods.analysis.reading import make_universe


def test_the_area_follows_the_box_in_double_precision():
    universe = make_universe(np.zeros((2, 1, 3)), [[2000.1, 3, 7], [4, 5.1, 9]])
    areas = ProjectedArea(universe).run().results.area_xy
    np.testing.assert_allclose(areas, [6000.3, 20.4], rtol=1e-14)
