import re
import subprocess
import sys

from support.manual import ROOT
from support.runs import built

from memrods.workflows.execution import Execution
from memrods.workflows.run.runner import simulate


def check(*folders):
    command = [sys.executable, ROOT / "examples/two_rods.py", *folders]
    return subprocess.run(command, capture_output=True, text=True)


def test_opposite_rods_have_a_moment_that_predicts_a_negative_prefactor(tmp_path):
    rods = [{"curvature": curvature, "count": 1, "weighted": True} for curvature in (0.4, -0.4)]
    settings = {"particles": 900, "steps": 15_000, "frame_every": 250, "series_every": 250}
    folder = built(tmp_path, rods=rods, start={"kind": "pair"}, tension=0, **settings)
    simulate(folder, Execution())
    report = check(tmp_path).stdout
    # The bend term of a bonded pair can give at most k_bend w_cv C_bd, which is 17.5 kT.
    assert 4 < float(re.search(r"moment (\S+)", report)[1]) < 20
    assert -1 < float(report.splitlines()[-1].split()[-3]) < 0


def test_the_committed_records_give_the_angles_that_their_moment_predicts():
    *_, last = check(*(ROOT / "records/paper").glob("pair_pp-*")).stdout.splitlines()
    found, error, expected, its_error = map(float, re.findall(r"-?\d+\.\d+", last))
    assert abs(found - expected) < 3 * (error**2 + its_error**2) ** 0.5 < found


def test_another_kind_of_run_is_refused(tmp_path):
    assert "not a run of two held, curved rods" in check(built(tmp_path).path).stderr
