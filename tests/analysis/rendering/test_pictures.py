import itertools

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support.states import sheet, sphere, straight_rods

from memrods.analysis.reading import make_universe
from memrods.analysis.rendering import View, fit_camera, render
from memrods.analysis.rendering.palette import type_colours


def draw(universe, **options):
    return render(universe, View(**{"width": 200} | options)).astype(int)


def red(image):
    return image[..., 0] > image[..., 1:].max(axis=-1) + 60


def blue(image):
    return image[..., 2] > image[..., :2].max(axis=-1) + 60


def yellow(image):
    return image[..., :2].min(axis=-1) > image[..., 2] + 60


def ink(image):
    return image.min(axis=-1) < 245


def middle(mask):
    """Where a colour lies, in fractions of the picture: rightwards and upwards."""
    rows, columns = np.nonzero(mask)
    return columns.mean() / mask.shape[1], 1 - rows.mean() / mask.shape[0]


def test_pictures_are_not_mirrored():
    universe = make_universe([[9, 9, 5], [5, 5, 9]], 50, [2, 3], [1, 2])
    top, front = draw(universe), draw(universe, direction="front")
    assert np.greater(middle(red(top)), middle(blue(top))).tolist() == [True, True]
    assert np.greater(middle(red(front)), middle(blue(front))).tolist() == [True, False]


@pytest.mark.parametrize(("direction", "nearer"), [("top", [0, 0, 3]), ("front", [0, -3, 0])])
@pytest.mark.parametrize("order", [[0, 1], [1, 0]])
def test_the_nearer_sphere_hides_the_farther(direction, nearer, order):
    positions, types = np.array([nearer, [0, 0, 0]])[order], np.array([2, 3])[order]
    image = draw(make_universe(positions, 50, types, types), direction=direction)
    assert red(image).sum() > 1000
    assert not blue(image).any()


def test_a_sphere_is_round_shaded_and_smooth_edged():
    image = draw(make_universe([[5, 5, 5]], 50, 2, 1))
    rows, columns = np.nonzero(ink(image))
    assert len(rows) == pytest.approx(np.pi / 4 * np.ptp(rows) * np.ptp(columns), rel=0.05)
    assert image[80, 80, 0] > image[120, 120, 0] + 50
    assert (ink(image) & (image.min(axis=-1) > 150)).sum() > 20
    assert (image[0, 0] == 255).all()


def test_a_ridge_casts_a_shadow_away_from_the_light():
    positions, length = sheet(50)
    positions[:, 2] = 7 * np.exp(-(((positions[:, 0] - length / 2) / 5) ** 2))
    profile = draw(make_universe(positions, length))[20:-20].mean(axis=(0, 2))
    assert profile[110:135].mean() < 0.85 * profile[20:45].mean()


def test_pores_show_but_the_gaps_between_particles_do_not():
    positions, length = sheet(20, noise=0.15)
    pierced = positions[np.linalg.norm(positions[:, :2] - length / 2, axis=1) > 2.5]
    closed, holed = (draw(make_universe(p, length))[30:-30, 30:-30] for p in (positions, pierced))
    assert (closed == 255).all(axis=-1).sum() < 5
    assert (holed[62:78, 62:78] == 255).all()


def test_a_vesicle_looks_the_same_wherever_it_lies():
    points, _ = sphere(500, noise=0.1)
    inside, straddling = (draw(make_universe(points + shift, 20)) for shift in (10, 1))
    assert np.abs(inside - straddling).mean() < 0.5


def test_an_evaporated_particle_does_not_move_the_camera_back():
    points, radius = sphere(500)
    camera = fit_camera(make_universe(np.vstack([points, [40, 0, 0]]), 100), View())
    assert camera.high[0] - camera.low[0] < 2 * radius + 4


def test_transparency_and_slices_reveal_the_inside():
    rod, _ = straight_rods([[0, 0, 0]])
    inside = np.arange(1010) < 10
    universe = make_universe(np.vstack([rod, sphere(1000)[0]]), 40, 1 + inside, inside)
    hidden = red(draw(universe)).sum()
    assert red(draw(universe, transparent=True)).sum() > hidden + 500
    section = draw(universe, direction="front", slab=3)
    assert red(section).sum() > hidden + 500
    assert not ink(section)[45:80, 80:120].any()


def test_the_orientation_points_from_yellow_to_red():
    universe = make_universe([[5, 5, 5]], 50, 2, 1, orientations=[0, 0, 1])
    side = draw(universe, direction="front", two_tone=True)
    assert middle(red(side))[1] > 0.5 > middle(yellow(side))[1]
    assert not yellow(draw(universe, two_tone=True)).any()
    with pytest.raises(ValueError, match="mux muy muz"):
        draw(make_universe([[5, 5, 5]], 50, 2, 1), two_tone=True)


def test_a_close_up_centres_on_rods_that_straddle_the_corner():
    flat, length = sheet(50)
    rods, molecules = straight_rods([[0, -5, 1], [0, 5, 1]])
    types = np.repeat([2, 3, 1], [10, 10, 2500])
    universe = make_universe(np.vstack([rods, flat]), length, types, np.pad(molecules, (0, 2500)))
    image = draw(universe, close_up=24)
    assert middle(red(image)) == pytest.approx((0.5, 0.5 - 5 / 18), abs=0.02)
    assert middle(blue(image)) == pytest.approx((0.5, 0.5 + 5 / 18), abs=0.02)


def test_aligning_lays_a_disc_flat():
    disc = Rotation.random(random_state=2).apply(sphere(1000)[0] * [1, 1, 0.2])
    assert draw(make_universe(disc, 40), direction="front", align=True).shape[0] < 70


def test_one_camera_keeps_the_scale():
    points, _ = sphere(500)
    universe, view = make_universe([points, points / 2], 30), View(width=200)
    camera = fit_camera(universe, view, frames=[0, -1])
    assert universe.trajectory.frame == 0
    widths = [
        np.ptp(np.nonzero(ink(render(universe, view, camera)))[1]) for _ in universe.trajectory
    ]
    assert widths[1] / widths[0] == pytest.approx(0.54, abs=0.03)


def test_rod_types_have_distinct_colours():
    for a, b in itertools.combinations(range(1, 11), 2):
        assert np.abs(type_colours(a)[0] - type_colours(b)[0]).max() > 0.15, (a, b)


@pytest.mark.parametrize("option", [{"direction": "up"}, {"width": 0}, {"slab": float("nan")}])
def test_a_bad_view_is_named(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        View(**option)
