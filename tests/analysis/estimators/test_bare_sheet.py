import numpy as np
import pytest
from scipy.integrate import quad

from memrods.analysis.estimators.bare_sheet import Diffusion, SheetElasticity
from memrods.analysis.estimators.height_grid import height_grid
from memrods.analysis.estimators.uncertainty import from_blocks
from memrods.analysis.reading import make_universe

SIZE, SIDE = 32, 36.0
BOX = np.array([SIDE, SIDE, 50.0])


def liquid(rng, disorder=0.4):
    """In-plane positions that are evenly dense but off the nodes."""
    nodes = np.indices((SIZE, SIZE)).reshape(2, -1).T
    return (nodes + rng.random(2) + disorder * rng.uniform(-1, 1, nodes.shape)) * SIDE / SIZE % SIDE


def measure(frames):
    return SheetElasticity(make_universe(frames, BOX)).run().results


def test_a_flat_sheet_across_the_z_boundary_has_its_projected_area():
    rng = np.random.default_rng(1)
    sheet = np.column_stack([liquid(rng), rng.normal(0, 1e-3, SIZE**2)])
    assert measure(sheet).true_area[0] == pytest.approx(SIDE**2 / SIZE**2, rel=1e-5)


def test_a_wave_has_the_area_of_its_arc_length():
    # On a slope, disorder makes this grid a little rough. That is part of the definition.
    xy, q = liquid(np.random.default_rng(2), disorder=0), 2 * np.pi / SIDE
    arc = quad(lambda x: np.hypot(1, 3 * q * np.cos(q * x)), 0, SIDE)[0]
    area = measure(np.column_stack([xy, 25 + 3 * np.sin(q * xy[:, 0])])).true_area[0] * SIZE**2
    assert area - SIDE**2 == pytest.approx(arc * SIDE - SIDE**2, rel=0.02)


def test_a_hole_is_bridged():
    xy = liquid(np.random.default_rng(3))
    xy = xy[np.linalg.norm(xy - 18, axis=1) > 4]
    assert height_grid(np.column_stack([xy, np.full(len(xy), 7.0)]), BOX) == pytest.approx(7)


@pytest.mark.parametrize(("kappa", "tilt_modulus"), [(15, np.inf), (30, 20)])
def test_kappa_is_recovered_from_a_known_spectrum(kappa, tilt_modulus):
    rng = np.random.default_rng(4)
    modes = np.array([(i, j) for i in range(7) for j in range(-6, 7) if i > 0 or j > 0])
    q = modes * 2 * np.pi / SIDE
    q2 = (q**2).sum(axis=1)
    amplitudes = np.sqrt((1 / (kappa * q2**2) + 1 / (tilt_modulus * q2)) / SIDE**2)
    frames = []
    for _ in range(40):
        xy = liquid(rng)
        phases = rng.uniform(0, 2 * np.pi, len(q))
        frames.append(np.column_stack([xy, 25 + 2 * np.cos(xy @ q.T + phases) @ amplitudes]))
    results = measure(frames)
    assert 1 / from_blocks([results.compliance_0]).value == pytest.approx(kappa, rel=0.02)
    # Left uncorrected, the grid's smoothing would take 6% off this shell.
    shell = 1 / kappa + 10 * (2 * np.pi / SIDE) ** 2 / tilt_modulus
    assert results.compliance_10.mean() == pytest.approx(shell, rel=0.02)


def test_d_ignores_drift_rattling_and_the_piston():
    rng = np.random.default_rng(5)
    diffusion, interval, frames = 0.15, 5.0, 200
    steps = rng.normal(0, np.sqrt(2 * diffusion * interval), (frames, 400, 3))
    paths = (steps + rng.normal(0, 2, (frames, 1, 3))).cumsum(axis=0)
    paths += 500 * rng.normal(size=(400, 3)) + rng.normal(0, 1, paths.shape)
    stretch = 1 + rng.normal(0, 0.01, (frames, 1))
    universe = make_universe(paths * stretch[:, None], BOX * stretch)
    analysis = Diffusion(universe, interval, lag=20)
    first = analysis.run().results.diffusion.copy()
    estimate = from_blocks([first])
    assert abs(estimate.value - diffusion) < 3 * estimate.error < 0.06 * diffusion
    np.testing.assert_array_equal(analysis.run().results.diffusion, first)
