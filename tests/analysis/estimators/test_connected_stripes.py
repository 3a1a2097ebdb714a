"""Stripes as the paper defines them, on constructed sheets and on two simulated ones."""

from pathlib import Path

import numpy as np
import pytest
from support.sheets import ROWS, bump, named, pleats, shaken, sheet

from memrods.analysis.estimators.connected_stripes import ConnectedStripes
from memrods.analysis.estimators.phases import classify
from memrods.analysis.reading import open_universe

SAMPLES = Path(__file__).parents[1] / "samples"
SHORT = [*range(4), *range(18, 22)]


def share_and_name(universe):
    order = named(universe)[0]
    # These sheets are drawn from a cross-section, so every band of theirs spans the box.
    return order["striped"], classify(order | {"fold_spans_box": 0})


@pytest.mark.parametrize("noise", [0, 0.15])
@pytest.mark.parametrize(
    ("pieces", "rows", "share", "phase"),
    [
        (pleats(60, 0), range(ROWS), 1, "stripe"),
        (pleats(180, 5), range(ROWS), 1, "stripe"),
        (pleats(120, 3), SHORT, 1, "stripe"),
        (pleats(150, 30), range(ROWS), 0, "fold"),
        (bump(40) * 2, range(ROWS), 0, "isolated bump"),
        (bump(1) * 2, range(ROWS), 0, "isolated bump"),
        (pleats(0, 25), range(ROWS), 0, "isolated bump"),
        (pleats(120, 3, (2, 1)), range(ROWS), 0, "isolated bump"),
        (pleats(120, 3), [0, 1, 18, 19], 0, "dispersed"),
        ([*pleats(120, 2, periods=1), *bump(40), *bump(40) * 3], range(ROWS), 0.4, "isolated bump"),
    ],
    ids=[
        "low",
        "steep",
        "short",
        "folds",
        "bumps",
        "bumps that touch",
        "far apart",
        "no rod 2",
        "pairs",
        "a few",
    ],
)
def test_constructed_sheets_get_their_share_and_name(pieces, rows, share, phase, noise):
    assert share_and_name(sheet(pieces, noise, rows)) == (share, phase)


def test_a_walls_height_is_in_particles():
    folds = sheet(pleats(150, 30))
    assert ConnectedStripes(folds).measure(folds.trajectory.ts)["wall"] == 30


@pytest.mark.parametrize(("turn", "share"), [(20, 1), (160, 0)])
def test_rods_that_curl_around_a_mound_make_no_band(turn, share):
    along = np.linspace(-1, 1, 10)
    angle = np.radians(turn) / 2 * along
    arc = 10.35 / np.radians(turn) * np.column_stack([np.sin(angle), np.cos(angle) - 1, 0 * angle])
    straight = np.outer(5.2 * along, [1, 0, 0])
    rods = [
        shape - shape[0] * [0, 1, 0] + [20 + 11 * column, 20 + 1.2 * row, 5]
        for column, shape in enumerate([arc, straight, arc])
        for row in range(5)
    ]
    types, molecules = np.repeat([2, 3, 2], 50), np.arange(150) // 10 + 1
    state = shaken(
        np.vstack(rods), np.tile([0, 0, 1], (150, 1)), types, molecules, [99] * 3, 0.05, 0
    )
    assert share_and_name(state)[0] == share


@pytest.mark.parametrize(("name", "phase"), [("stripes", "stripe"), ("bumps", "isolated bump")])
def test_simulated_sheets_get_the_papers_names(name, phase):
    assert share_and_name(open_universe(SAMPLES / f"{name}.dump.gz"))[1] == phase
