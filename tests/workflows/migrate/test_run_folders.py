"""format1/ to format5/ were written by releases. Never regenerate them: they must always open."""

import json
import re
import shutil
from pathlib import Path

import pytest
from support.runs import edit, frame_steps

from memrods.workflows.execution import Execution
from memrods.workflows.folder import Description, RunFolder
from memrods.workflows.job import Job
from memrods.workflows.loading import load
from memrods.workflows.simulation import Simulation
from memrods.workflows.store.files import NewerFormatError

SAMPLE = Path(__file__).with_name("data") / "format1"


@pytest.fixture
def folder(tmp_path):
    return RunFolder(shutil.copytree(SAMPLE / "run", tmp_path / "run"))


def lengthen(folder, sample=SAMPLE):
    simulation = Description.read(sample / "run/simulation.json").simulation
    longer = simulation.model_copy(update={"steps": 400})
    Job(folder=folder.path, simulation=longer, execution=Execution()).execute()


@pytest.mark.parametrize(
    "sample", sorted(SAMPLE.parent.glob("format?")), ids=lambda path: path.name
)
def test_a_stored_run_is_still_finished_and_can_be_lengthened(tmp_path, sample):
    folder = RunFolder(shutil.copytree(sample / "run", tmp_path / "run"))
    assert folder.is_finished(Description.read(folder.description).simulation)
    assert not folder.is_edited()
    lengthen(folder, sample)
    assert not folder.superseded.exists()
    assert frame_steps(folder.trajectory) == [0, 200, 400]


@pytest.mark.parametrize("started", [True, False])
def test_a_stored_run_keeps_its_weighted_rods(folder, started):
    if not started:
        shutil.rmtree(folder.checkpoints)
    lengthen(folder)
    assert set(re.findall(r"fix rods uses .* weighted (\w+)", folder.log.read_text())) == {"yes"}
    assert folder.deck.read_text().count("weighted") == 0


def test_a_stored_run_is_not_taken_for_one_with_todays_rods(folder):
    stored = json.loads(folder.description.read_text())["simulation"]
    assert not folder.describes(Simulation(**stored))


@pytest.mark.parametrize("name", ["simulation.json", "finished.json", "checkpoints/200.json"])
def test_a_newer_format_is_refused_and_its_results_are_left_alone(folder, name):
    edit(folder.path / name, '"format": 1', '"format": 9')
    with pytest.raises(NewerFormatError, match="upgrade memrods"):
        lengthen(folder)
    assert folder.trajectory.read_bytes() == (SAMPLE / "run/trajectory.dump.gz").read_bytes()


def test_stored_execution_settings_still_load():
    assert load([SAMPLE / "config.yaml"])[1].model_dump(exclude_unset=True) == {
        "lmp": "lmp_site",
        "plugin": "build",
        "launcher": "srun -n {ranks}",
        "ranks": 4,
        "checkpoint_minutes": 10,
    }
