import numpy as np
import pytest

from memrods.analysis.estimators.bundles import BundleSize
from memrods.analysis.reading import make_universe


@pytest.mark.parametrize("segments", [10, 20])
def test_only_rods_that_lie_along_each_other_form_a_bundle(segments):
    along_x = 1.15 * np.arange(segments)[:, None] * (1, 0, 0)
    length = 1.15 * segments
    # A bundle of three across the boundary, one rod at its tip, and one at right angles to it.
    rods = [along_x + np.array([shift, y, 0]) for shift, y in [(0, -1), (2, 0.1), (0, 2)]]
    rods += [along_x + np.array([length + 2, 0.1, 0]), along_x[:, [1, 0, 2]] + (5, 3.1, 0)]
    universe = make_universe(
        np.concatenate(rods), (80, 80, 20), types=2, molecules=np.repeat(np.arange(1, 6), segments)
    )
    assert BundleSize(universe).run().results.bundle_size[0] == pytest.approx((3 * 3 + 2) / 5)
