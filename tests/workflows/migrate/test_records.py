"""What releases have written and documented. Never regenerate data/: it must always open."""

import tarfile
from pathlib import Path

import pandas as pd
import pytest
from support.pages import check_links
from support.runs import frame_steps

from memrods.analysis.tables import read_table
from memrods.workflows.cli import main
from memrods.workflows.execution import Execution
from memrods.workflows.job import job_for
from memrods.workflows.loading import load, make_plan
from memrods.workflows.measure.export import export
from memrods.workflows.store.ledger import Ledger
from memrods.workflows.store.record import Record
from memrods.workflows.store.states import open_record

DATA = Path(__file__).with_name("data")
WEIGHTED = {"rods": {"a": {"model": "printed", "weighted": True}}}


@pytest.fixture
def released(tmp_path, monkeypatch):
    """A work folder as commit 3d966c2 left it, without its logs and pictures."""
    with tarfile.open(DATA / "results_3d966c2.tar.xz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (path := tmp_path / member.name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(archive.extractfile(member).read())
    monkeypatch.chdir(tmp_path)


def ledger(file, **changes):
    return Ledger(make_plan(load([file], changes)[0]))


def test_a_released_study_opens_with_its_numbers_and_its_output_paths(released):
    book = ledger("study.yaml", **WEIGHTED)
    assert book.due() == set()
    stored = {name: read_table(book.plan.table(name)) for name in book.plan.simulations}
    # A user who was short of disk has kept only the table of this one.
    book.folder(book.plan.sheets[0].name).trajectory.unlink()
    assert (
        main(["report", "study.yaml", "--config", "rods={a: {model: printed, weighted: true}}"])
        == 0
    )
    for name, before in stored.items():
        after = read_table(book.plan.table(name))[before.columns]
        pd.testing.assert_frame_equal(after, before, check_dtype=False, rtol=1e-6)
    (run,) = book.plan.runs
    assert check_links(book.plan.results) >= {
        *(f"figures/{n}.{end}" for n in ("summary", "kinetics") for end in ("png", "pdf", "csv")),
        *("tables/states.csv", "tables/calibration.csv"),
        *(f"movies/{run.name}.mp4", f"snapshots/{run.name}.png"),
    }


@pytest.mark.parametrize(
    ("file", "changes"),
    [
        ("study.yaml", WEIGHTED | {"duration": 0.03}),
        ("paper.yaml", {"format": 1, "weighted": True, "flat": {"duration": 0.03}}),
    ],
)
def test_a_released_run_continues_in_its_folder(released, file, changes):
    book = ledger(file, **changes)
    (name,) = (run.name for run in book.plan.runs if book.plan.folder(run.name).exists())
    assert book.step_in_folder(name) == 1280
    job_for(book, name, Execution()).execute()
    export(Ledger(book.plan), name)
    steps = [0, 640, 1280, 1920]
    assert frame_steps(book.folder(name).trajectory) == steps
    assert list(read_table(book.plan.table(name))["step"]) == steps
    assert not book.folder(name).superseded.exists()


def test_a_record_of_format_2_has_its_rods_and_its_piston():
    (record,) = map(Record, (DATA / "records_v2").iterdir())
    simulation = record.header.simulation
    assert (record.header.format, simulation.piston_mass, simulation.rods[0].k_arc) == (2, 1e4, 200)
    assert len(open_record(record).atoms) == simulation.particles


def test_a_record_of_format_3_has_its_calibrations():
    (record,) = map(Record, (DATA / "records_v3").iterdir())
    simulation = record.header.simulation
    assert (record.header.format, simulation.tilt_correction) == (3, 0.8)
    assert (simulation.rods[0].k_in_plane, simulation.inclusions[0].c_bd_factor) == (100, 1.799)


def test_a_record_of_format_1_opens_and_continues(released):
    settings = WEIGHTED | {"results": "elsewhere", "records": str(DATA / "records_v1")}
    book = ledger("study.yaml", **settings)
    (run,) = book.plan.runs
    assert (book.check(), run.name in book.due()) == ([], False)
    export(book, run.name)
    before = read_table(f"results/old/tables/runs/{run.name}.csv")
    after = read_table(book.plan.table(run.name))
    assert list(after["z_rm"]) == pytest.approx(list(before["z_rm"]))

    longer = ledger("study.yaml", **settings, duration=0.03)
    job_for(longer, run.name, Execution()).execute()
    assert frame_steps(longer.folder(run.name).trajectory) == [1280, 1920]
