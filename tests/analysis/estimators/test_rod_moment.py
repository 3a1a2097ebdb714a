import numpy as np
import pytest
from scipy import sparse
from scipy.interpolate import RectBivariateSpline
from scipy.sparse.linalg import spsolve
from support.states import sheet, straight_rods

from memrods.analysis.estimators.rod_moment import RodMoment
from memrods.analysis.reading import make_universe


def plate(length, rods, size=120):
    """Minimise (∇²h)²/2 + Σ m ∫ h_xx dx by finite differences, for rods along x."""
    step = length / size
    second = sparse.diags([1.0, 1, -2, 1, 1], [1 - size, -1, 0, 1, size - 1], (size, size))
    xx, yy = (
        sparse.kron(*pair) / step**2 for pair in ((second, np.eye(size)), (np.eye(size), second))
    )
    x, line = np.arange(size) * step, np.zeros((size, size))
    for (centre_x, centre_y, _), moment in rods:
        covered = np.clip((9 * 1.15 / 2 - abs(x - centre_x)) / step + 0.5, 0, 1)
        line[:, round(centre_y / step)] += moment * covered / step
    stiffness = (xx + yy) @ (xx + yy) + 1e-9 * sparse.eye(size**2)
    heights = spsolve(stiffness.tocsc(), -xx @ line.ravel()).reshape(size, size)
    return RectBivariateSpline(x, x, heights)


@pytest.mark.parametrize("sign", [1, -1])
def test_it_recovers_the_moment_that_bent_a_plate(sign):
    membrane, length = sheet(60)
    centres = length * np.array([[0.4, 0.3, 0], [0.6, 0.5, 0]])
    rods, molecules = straight_rods(centres)
    positions = np.vstack([rods, membrane])
    positions[:, 2] = 20 + plate(length, zip(centres, (0.7, sign * 0.7), strict=True)).ev(
        *positions[:, :2].T
    )
    molecules = np.concatenate([molecules, np.zeros(len(membrane), dtype=int)])
    universe = make_universe(positions, [length, length, 60], molecules + 1, molecules)
    found = RodMoment(universe, {2: 1, 3: sign}).run().results
    assert found.moment == pytest.approx([0.7], rel=0.02)
    assert found.span == pytest.approx([9 * 1.15], rel=1e-4)


def test_a_sheet_without_long_waves_is_refused():
    membrane, length = sheet(12)
    universe = make_universe(membrane, [length, length, 60])
    with pytest.raises(ValueError, match="no wave long enough"):
        RodMoment(universe, {}).run()
