import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support.states import sheet, sphere, straight_rods

from memrods.analysis.observables import Gyration
from memrods.analysis.reading import make_universe


def test_a_vesicle_that_nearly_fills_the_box_wherever_it_lies():
    points, radius = sphere(2000)
    shifts = np.random.default_rng(0).uniform(-100, 100, (8, 1, 3))
    results = Gyration(make_universe(points + shifts, 2 * radius + 2)).run().results
    assert results.r_g == pytest.approx(radius, rel=1e-5)
    assert results.asphericity == pytest.approx(0, abs=1e-6)


def test_a_disc_and_a_line():
    flat, length = sheet(60)
    flat[:, :2] -= length / 2
    disc = Rotation.random(random_state=1).apply(flat[np.linalg.norm(flat, axis=1) < 25])
    results = Gyration(make_universe(disc, 60)).run().results
    assert results.r_g == pytest.approx(25 / np.sqrt(2), rel=0.01)
    assert results.asphericity == pytest.approx(0.25, abs=1e-3)
    line = straight_rods([[0, 0, 0]], direction=(0.6, 0, 0.8))[0]
    assert Gyration(make_universe(line, 12)).run().results.asphericity == pytest.approx(1)


def test_a_long_vesicle_that_lies_diagonally_and_is_wider_than_the_box():
    cigar = Rotation.from_euler("z", 25, degrees=True).apply(sphere(3000)[0] * [1.6, 0.2, 0.2])
    assert np.ptp(cigar[:, 0]) > 40
    results = Gyration(make_universe([cigar, cigar + 13], 40)).run().results
    assert results.r_g == pytest.approx(np.sqrt(cigar.var(axis=0).sum()))


def test_a_noisy_ellipsoid():
    points = sphere(3000, noise=0.2)[0] * [1.2, 1, 0.4]
    moments = np.linalg.svd(points - points.mean(axis=0), compute_uv=False) ** 2 / 3000
    results = Gyration(make_universe(points, 50)).run().results
    assert results.r_g == pytest.approx(np.sqrt(moments.sum()))
    assert results.asphericity == pytest.approx(
        1.5 * (moments @ moments) / moments.sum() ** 2 - 0.5
    )
