"""A study that commit 75d2b8d ran with defaults that have changed since. Never regenerate it."""

import re
import shutil
import tarfile
from pathlib import Path

import pytest
from support.runs import frame_steps

from memrods.workflows.execution import Execution
from memrods.workflows.job import job_for
from memrods.workflows.loading import load, make_plan
from memrods.workflows.store.ledger import Ledger
from memrods.workflows.store.recognition import unused_runs

UPGRADE_STEPS = {
    "rods": {"a": {"model": "printed"}},
    "inclusions": {"w": {"c_bd_factor": 2}},
    "membrane": {"kappa": None, "k_bend": 11.93, "k_tilt": 11.93},
    "protein_length": 13,
    "tilt_correction": 0,
}


@pytest.fixture(autouse=True)
def released(tmp_path, monkeypatch):
    with tarfile.open(Path(__file__).with_name("data") / "results_75d2b8d.tar.xz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (path := tmp_path / member.name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(archive.extractfile(member).read())
    monkeypatch.chdir(tmp_path)


def ledger(changes):
    return Ledger(make_plan(load(["study.yaml"], changes)[0]))


def test_the_changelogs_steps_find_the_stored_runs():
    book = ledger(UPGRADE_STEPS)
    assert (book.check(), book.due(), list(unused_runs(book.plan))) == ([], set(), [])


@pytest.mark.parametrize("forgotten", UPGRADE_STEPS)
def test_without_one_of_them_the_run_is_another_and_the_user_is_told(forgotten):
    book = ledger({key: value for key, value in UPGRADE_STEPS.items() if key != forgotten})
    book.check()
    assert book.plan.runs[0].name in book.due()
    assert "CHANGELOG.md" in next(unused_runs(book.plan))


@pytest.mark.parametrize("source", ["checkpoint", "deck", "record"])
def test_the_run_goes_on_with_the_physics_that_it_began_with(source):
    book = ledger(UPGRADE_STEPS | {"duration": 0.02})
    folder = book.folder(name := book.plan.runs[0].name)
    coefficients = re.findall("pair_coeff.*", folder.deck.read_text())
    if source == "record":
        shutil.rmtree(folder.path)
    elif source == "deck":
        shutil.rmtree(folder.checkpoints)
        shutil.rmtree(book.plan.records)
    job_for(Ledger(book.plan), name, Execution()).execute()
    assert frame_steps(folder.trajectory)[-1] == 1280
    assert re.findall("pair_coeff.*", folder.deck.read_text()) == coefficients
    log = folder.log.read_text()
    assert set(re.findall(r"fix rods uses .*?(k_angle \S+ k_in_plane \S+)", log)) == {
        "k_angle 4000 k_in_plane 0"
    }
    assert set(re.findall(r"fix osmotic uses tilt_correction (\S+)", log)) == {"0"}
