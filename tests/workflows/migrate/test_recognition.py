"""Stored runs are found by their settings. Commit 75d2b8d planned these: never regenerate them."""

import json
import lzma
from pathlib import Path

import pytest

from memrods.workflows.job import Job
from memrods.workflows.loading import load, make_plan
from memrods.workflows.paper.roles import select
from memrods.workflows.store.recognition import unused_runs

DATA = Path(__file__).with_name("data")
RELEASED = json.loads(lzma.decompress((DATA / "planned_by_75d2b8d.json.xz").read_bytes()))


def stored(results, key):
    """Write the released runs' folders, and return what plans their configuration with changes."""
    case = RELEASED[key]
    for name, simulation in case["runs"].items():
        (folder := results / "runs" / name).mkdir(parents=True)
        description = {"format": 4, "simulation": simulation, "deck_digest": "", "data_digest": ""}
        (folder / "simulation.json").write_text(json.dumps(description))
    upgrade = [DATA / f"quick_of_format_{case['quick']}.yaml"] if case["quick"] else []

    def plan(files=upgrade, **changes):
        settings = case["settings"] | {"results": str(results)} | changes
        return make_plan(load(files, settings, None)[0])

    return plan


@pytest.mark.parametrize("key", RELEASED)
def test_released_runs_keep_their_names_and_seeds(tmp_path, key):
    plan = stored(tmp_path, key)()
    expected = {name: (run["seed"], run["steps"]) for name, run in RELEASED[key]["runs"].items()}
    # Jobs make the plan again from its settings.
    for runs in plan.simulations, make_plan(plan.settings).simulations:
        assert {name: (run.seed, run.steps) for name, run in runs.items()} == expected
    assert {run.name for run in (*plan.runs, *plan.sheets)} == expected.keys()
    assert not list(unused_runs(plan))


def test_another_seed_is_another_sample(tmp_path):
    plan = stored(tmp_path, "portraits")(seed=1)
    assert not plan.simulations.keys() & RELEASED["portraits"]["runs"]
    assert "the seed or the replica is another" in next(unused_runs(plan))


def test_a_longer_first_stage_goes_on_and_the_later_ones_start_anew(tmp_path):
    plan = stored(tmp_path, "stages and attraction")(duration=2, replicas=3)
    for run in plan.runs:
        is_stored = run.name in RELEASED["stages and attraction"]["runs"]
        assert is_stored == (run.replica < 3 and not plan.parent(run.name))


@pytest.mark.parametrize(
    ("key", "changes", "told"),
    [
        ("desk of format 2", {"format": 4}, "k_in_plane is 0.0 and not 100.0"),
        ("quick of format 1", {"files": []}, "timestep is 0.015 and not 0.02"),
        ("a study of format 1", {"timestep": None}, "timestep is 0.0"),
    ],
)
def test_without_the_upgrade_step_the_user_is_told_what_differs(tmp_path, key, changes, told):
    (notice,) = unused_runs(stored(tmp_path, key)(**changes))
    assert told in notice
    assert "CHANGELOG.md" in notice


def test_the_paper_and_a_study_share_a_run_of_the_same_physics(tmp_path):
    paper = make_plan({"scale": "paper", "results": str(tmp_path)})
    run, second, *_ = select(paper.runs, "flat", variant="random", ratio=0.625, tension=50)
    keys = {key: paper.settings["flat"][key] for key in ("particles", "friction", "frame_interval")}
    rods = {"a": {"curvature": 4, "fraction": 0.1}, "b": {"curvature": -2.5, "fraction": 0.2}}
    own = keys | {"study": "mine", "results": str(tmp_path), "rods": rods, "replicas": 2}
    own |= {"duration": 1, "tension": 50, "piston_mass": 1e5, "timestep": run.simulation.timestep}
    fresh = make_plan(own).runs
    assert [one.simulation.seed for one in fresh] == [run.simulation.seed, second.simulation.seed]
    Job(folder=paper.folder(run.name), simulation=run.simulation).execute()
    assert [one.name for one in make_plan(own).runs] == [run.name, fresh[1].name]
    assert make_plan(own | {"seed": 2}).runs[0].name != run.name
