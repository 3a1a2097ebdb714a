import numpy as np
import pandas as pd
import pytest
from support.runs import built, edit

from memrods.workflows.cli import main
from memrods.workflows.execution import Execution
from memrods.workflows.loading import make_plan
from memrods.workflows.run.runner import simulate
from memrods.workflows.schedule.heating import heating_rate, warnings


def test_a_real_sheet_gains_heat_at_the_estimated_rate(tmp_path):
    folder = built(tmp_path, rods=[], tension=0, timestep=0.024, steps=6000, frame_every=6000)
    edit(folder.deck, "equal pe\n", "equal pe+f_md+atoms*(1.5*f_md[1]+f_md[2])\n")
    simulate(folder, Execution())
    series = pd.read_csv(folder.series)
    gain = np.polyfit(series.time, series.energy / 256, 1)[0]
    assert gain == pytest.approx(heating_rate(0.024), rel=0.3)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({}, "compressed by about 36%"),
        ({"timestep": 0.025, "geometry": "vesicle"}, "about 14% too warm"),
        ({"tension": 5}, None),
        ({"geometry": "vesicle"}, None),
        ({"friction": 1}, None),
        ({"timestep": 0.015}, None),
    ],
)
def test_too_little_friction_for_the_step_is_warned_of(changes, warning):
    study = {"study": "s", "particles": 25_600, "duration": 1, "timestep": 0.02, "friction": 0.1}
    plan = make_plan(study | changes)
    found = list(warnings(plan, plan.simulations))
    assert [warning in line for line in found] == [True] * bool(warning)


def test_building_warns_and_goes_ahead(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    study = "{study: s, particles: 400, duration: 1, timestep: 0.025, friction: 0.1}"
    (tmp_path / "study.yaml").write_text(study)
    assert main(["build", "study.yaml", "--only", "flat*"]) == 0
    assert "WARNING: flat-n400" in capsys.readouterr().err
    assert list(tmp_path.glob("results/s/runs/flat*/in.lammps"))
