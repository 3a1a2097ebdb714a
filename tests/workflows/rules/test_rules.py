"""The simulate rule under real Snakemake, with the default profile and no flags."""

import os
import re
import shutil
import signal

import pytest
from support.runs import edit, frame_steps, held, hold_at, small
from support.study import SNAKEMAKE, Study

from memrods.workflows.folder import Finished

FIRST = "flat/c_r=0.5, first"


@pytest.fixture
def study(tmp_path):
    return Study(tmp_path / "a study")


def test_only_what_has_changed_is_run_again(study):
    follower = small(steps=200, seed=8, start={"kind": "run", "name": FIRST})
    runs = {FIRST: small(steps=200), "follower": follower}
    study.declare(runs)
    assert re.search(r"2 simulations, 0.00 core-hours and 4\d\d.* KB", study.snakemake("--dry-run"))
    assert not (study.path / "my results").exists()
    study.snakemake("--config", "ranks=4")
    first = study.folder(FIRST)
    assert Finished.read(first.finished).ranks == [1]

    for path in first.deck, first.data, study.path / "Snakefile":
        path.touch()
    assert "Nothing to be done" in study.snakemake("--config", "launcher=mpirun -n {ranks}")

    study.declare(runs | {"added": small(steps=200, seed=9)})
    assert study.snakemake().count("rule simulate") == 1

    # Not even the loss of Snakemake's own records lets stale results pass.
    shutil.rmtree(study.path / ".snakemake")
    edit(first.deck, "* * 10 10", "* * 20 20")
    assert study.snakemake().count("starting afresh") == 2
    assert study.folder("follower").data.read_bytes() == first.final.read_bytes()
    assert not study.folder("added").superseded.exists()


def test_same_command_continues_after_kills(study):
    study.declare({FIRST: small()})
    study.snakemake("decks")
    folder = study.folder(FIRST)
    hold_at(folder, 400)
    with held(folder, SNAKEMAKE, cwd=study.path) as process:
        assert "another snakemake is working" in study.snakemake(status=1)
        os.killpg(process.pid, signal.SIGKILL)

    # This time it dies in another rule, which has begun its output.
    (study.path / ".die").touch()
    assert "continuing from step 200" in study.snakemake(status=-signal.SIGKILL)
    output = study.snakemake()
    assert "rule table" in output
    assert "rule simulate" not in output
    assert frame_steps(folder.trajectory) == list(range(0, 601, 100))
