"""Each name of a state, on a constructed sheet that has it and on rods that lie at random."""

import numpy as np
import pytest
from support.sheets import ROWS, bump, named, pleats, sheet

from memrods.analysis.estimators.folds import SpanningFold
from memrods.analysis.reading import make_universe
from memrods.workflows.prepare.builders import build_state
from memrods.workflows.simulation import Simulation


@pytest.mark.parametrize("segments", [3, 6, 10, 13])
@pytest.mark.parametrize("fractions", [(0.04, 0), (0.15, 0.25), (0.42, 0)])
def test_rods_at_random_are_dispersed_at_any_length_and_density(segments, fractions):
    rods = [
        {"curvature": curvature, "segments": segments, "count": round(1600 * share / segments)}
        for curvature, share in zip((0.4, -0.3), fractions, strict=True)
    ]
    for seed in range(1, 4):
        state = build_state(
            Simulation(particles=1600, rods=rods, steps=1, frame_every=1, seed=seed)
        )
        shaken = state.orientations + np.random.default_rng(seed).normal(0, 0.17, (1600, 3))
        universe = make_universe(state.positions, state.box, state.types, state.molecules, shaken)
        order, name = named(universe)
        assert name == "dispersed", order
        assert order["in_bands"] < 0.4
        assert (order["tubular"], order["fold_spans_box"]) == (0, 0)
        assert segments < 10 or order["striped"] < 0.1


@pytest.mark.parametrize(("segments", "bare"), [(4, 30), (10, 60), (10, 8), (4, 3)])
def test_rods_side_by_side_are_in_bands_at_any_length_and_density(segments, bare):
    order, name = named(sheet([(2, segments, 0), (1, bare, 0)] * 2, noise=0.1))
    assert (order["in_bands"], name) == (1, "isolated bump")


@pytest.mark.parametrize("noise", [0, 0.15])
def test_a_fold_that_joins_itself_is_named_so(noise):
    assert named(sheet(pleats(150, 30), noise))[1] == "fold across the box"
    assert named(sheet(pleats(90, 30), noise))[0]["fold_spans_box"] == 0


@pytest.mark.parametrize("axes", [(0, 1, 2), (1, 0, 2)])
@pytest.mark.parametrize(("steep_rows", "spans"), [(ROWS, 1), (ROWS - 3, 0)])
def test_a_fold_with_ends_does_not_span_the_box(axes, steep_rows, spans):
    ts = sheet(pleats(150, 30)).trajectory.ts
    # Its ends lie inside the box, so it does cross the boundary.
    row = (np.arange(ts.n_atoms) // (ts.n_atoms // ROWS) + ROWS // 2) % ROWS
    orientations = np.where((row < steep_rows)[:, None], ts.data["orientations"], [0, 0, 1])
    universe = make_universe(
        ts.positions[:, axes], ts.dimensions[list(axes)], orientations=orientations[:, axes]
    )
    assert SpanningFold(universe).measure(universe.trajectory.ts) == {"fold_spans_box": spans}


@pytest.mark.parametrize("strays", [3, 5])
def test_a_few_stray_rods_at_a_leg_make_no_stripe_of_a_bump(strays):
    pieces = [*bump(0)[:3], (2, 10, 0), (1, 40, 0), *bump(0)[4:]]
    whole = sheet(pieces, 0.1)
    row, place = np.divmod(np.arange(len(whole.atoms)), len(whole.atoms) // ROWS)
    is_gone = (place >= 22) & (place < 32) & (row >= strays)
    ts = whole.trajectory.ts
    few = make_universe(
        ts.positions,
        ts.dimensions[:3],
        np.where(is_gone, 1, ts.data["types"]),
        np.where(is_gone, 0, whole.atoms.resids),
        ts.data["orientations"],
    )
    assert named(whole)[0]["striped"] == 1
    assert 2 * strays <= round(named(few)[0]["striped"] * (ROWS + strays)) <= 3 * strays
