"""Forces, torques and virial against differences of an independent energy, at any settings."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import oracle
from support.engine import DATA, assert_close, deck, evaluate, paths, run
from support.random_models import coefficients, membranes, rod_constants, rods

from memrods.workflows.settings import model


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(membranes, rod_constants, coefficients, rods, st.integers(0, 2**31))
def test_every_path_gives_the_derivatives_of_the_energy(compute, membrane, rod, pairs, rods, seed):
    patch = oracle.sheet(8, rods, 0.12, seed, membrane=membrane, rod=rod, coefficients=pairs)
    check_derivatives(compute, patch, seed)


def test_a_soft_core_goes_on_along_the_tangent(compute):
    hard = oracle.sheet(8, [(2, 6, 0.4)], 0.14, seed=1)
    soft = replace(hard, membrane=hard.membrane | {"soft_core": 3.0})
    assert oracle.energy(soft) < oracle.energy(hard) - 5
    check_derivatives(compute, soft, seed=1)


def check_derivatives(compute, patch, seed):
    exact = compute(patch, "precision double")
    assert exact.energy == pytest.approx(oracle.energy(patch), rel=1e-11, abs=1e-9)

    random = np.random.default_rng(seed)
    for result, change in (exact.force, oracle.moved), (exact.torque, oracle.turned):
        for directions in random.normal(size=(2, *patch.x.shape)):
            expected = -oracle.slope(change(patch, directions))
            limit = 1e-7 * np.linalg.norm(result) + 1e-7
            assert (result * directions).sum() == pytest.approx(expected, abs=limit)
    stretch = [-oracle.slope(oracle.stretched(patch, axis), 1e-5) for axis in range(3)]
    assert_close(exact.virial[:3], stretch, 1e-6)

    for keywords, tolerance in paths()[1:]:
        mixed = compute(patch, keywords)
        for name in "force", "torque", "virial", "atom_energy", "atom_virial":
            assert_close(getattr(mixed, name), getattr(exact, name), tolerance)


@pytest.mark.parametrize(("keywords", "tolerance"), paths())
def test_the_full_virial_is_the_sum_of_position_times_force(compute, keywords, tolerance):
    patch = oracle.sheet(7, [(2, 6, 0.4)], 0.12, coefficients={(1, 2): (5, 15, 0.2)})
    state = compute(replace(patch, box=np.array([30, 30, 30])), keywords)
    tensor = (state.x - state.x.mean(axis=0)).T @ state.force
    assert_close(state.virial, tensor[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]], tolerance)


@pytest.mark.parametrize(("keywords", "tolerance"), paths())
def test_a_dense_lump_with_hundreds_of_neighbours(compute, keywords, tolerance):
    random = np.random.default_rng(5)
    x = np.indices((8, 8, 8)).reshape(3, -1).T + random.uniform(-0.08, 0.08, (512, 3))
    t = random.normal(size=(512, 3))
    t /= np.linalg.norm(t, axis=1, keepdims=True)
    patch = oracle.Patch(x, t, np.ones(512, int), np.array([8.0, 8.0, 8.0]))
    state = compute(patch, keywords, after="neighbor 0.9 bin")
    assert state.energy == pytest.approx(oracle.energy(patch), rel=tolerance)
    assert_close(state.force, compute(patch, "precision double").force, tolerance)


def test_rod_types_may_have_fixes_of_their_own(tmp_path):
    rods = (
        "fix one all meshless/rod 2 0.4 model printed weighted yes\n"
        "fix two all meshless/rod 3 -0.3 k_angle 4000 k_in_plane 0 weighted on"
    )
    state = evaluate(tmp_path, deck(pair="precision double", rods=rods))
    assert_close(state.force, json.loads((DATA / "sheet.json").read_text())["force"], 1e-9)


@pytest.mark.parametrize(
    ("keywords", "changes"),
    [
        ("", {}),
        *((f"model {name}", changes) for name, changes in model.ROD_MODELS.items()),
        ("k_angle 0 k_arc 200 c_bd_factor 1.15 weighted yes", model.ROD_MODELS["arc"]),
        ("k_arc 5 model upright", model.ROD_MODELS["upright"] | {"k_arc": 5}),
    ],
)
def test_the_defaults_and_models_in_cpp_are_those_in_python(tmp_path, keywords, changes):
    log = run(tmp_path, deck(rods=f"fix rods all meshless/rod 2 0.4 3 -0.3 {keywords}") + "run 0")
    for start, expected in ("epsilon", model.MEMBRANE), ("k_bond", model.ROD | changes):
        words = re.search(rf"{start} .*", log)[0].replace("yes", "1").replace("no", "0").split()
        assert dict(zip(words[::2], map(float, words[1::2]), strict=True)) == expected
