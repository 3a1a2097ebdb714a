"""Runs that go wrong say what to change."""

import os
import re
import subprocess

import pytest
from support.runs import OFTEN, built, edit

from memrods.workflows.execution import Execution
from memrods.workflows.run.appending import TornOutputError, append_frames, append_rows
from memrods.workflows.run.progress import Progress
from memrods.workflows.run.runner import simulate
from memrods.workflows.store.checkpoint import GzipEnd

PRODUCTION = "label           production"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("shell           mkdir", "timestep 0.2\nshell mkdir", "blew up.*Lower `timestep`"),
        (
            "reset_timestep",
            "change_box all z final -0.1 0.1 boundary p p f\nreset_timestep",
            "(Lost atoms|missing).*Lower `timestep`",
        ),
        ("pair_style      meshless", "pair_style meshless epsilom 4", "epsilom"),
        ("run             ${stop} upto", "run 600", r"needs its line `run \$\{stop\} upto`"),
        ("steps index 600", "steps index 6e2", "plain digits"),
        (PRODUCTION, f"{PRODUCTION}\nrun 10", "move your own `run`"),
        ("write_restart ", "# write_restart ", "must write .*final.restart"),
    ],
)
def test_broken_decks(tmp_path, old, new, message):
    folder = built(tmp_path)
    edit(folder.deck, old, new)
    with pytest.raises(ValueError, match=message):
        simulate(folder, OFTEN)
    assert not folder.finished.exists()


def test_membrane_that_meets_its_image_in_z(tmp_path):
    folder = built(tmp_path, particles=600, geometry={"kind": "vesicle"}, tension=None, steps=2000)
    edit(folder.deck, "fix             gentle", "change_box all z final -9 9\nfix gentle")
    with pytest.raises(ValueError, match=r"periodic image in z\. Raise .*height"):
        simulate(folder, Execution())
    assert "z_image" in folder.failure_log.read_text()


def test_only_warnings_that_matter_are_passed_on(tmp_path, capsys):
    folder = built(tmp_path, steps=200)
    simulate(folder, Execution())
    assert "WARNING" not in capsys.readouterr().err
    edit(folder.deck, "fix             md all", "# fix md all")
    folder.deck.write_text(re.sub(r"f_md\[\d\]", "temp", folder.deck.read_text()))
    simulate(folder, Execution())
    assert "WARNING: No fixes with time integration" in capsys.readouterr().err


def test_launcher_that_starts_serial_copies(tmp_path):
    folder = built(tmp_path)
    launcher = """sh -c '"$@" & "$@"; wait' copies"""
    with pytest.raises(ValueError, match=r"asked for 2 MPI ranks, but LAMMPS got 1.*`launcher`"):
        simulate(folder, Execution(ranks=2, launcher=launcher))
    assert not folder.trajectory.exists()


@pytest.mark.parametrize(
    "lines",
    [
        ["srun: error: no such partition", "srun: Job step aborted"],
        ["-" * 70, "There are not enough slots available", "Either request fewer", "-" * 70],
        ["the site's wrapper needs a project", "Try --help"],
    ],
)
def test_a_launchers_own_reason_is_quoted(tmp_path, lines):
    (tmp_path / "said").write_text("\n".join(lines))
    with pytest.raises(ValueError, match="LAMMPS did not start") as error:
        simulate(built(tmp_path), Execution(launcher="sh -c 'cat said; exit 3'"))
    assert f"status 3 ({next(line for line in lines if ' ' in line)})" in str(error.value)


def test_deck_alone_notices_the_wrong_mpirun(tmp_path):
    built(tmp_path)
    environment = Execution().environment() | {"OMPI_COMM_WORLD_SIZE": "2"}
    words = [*Execution().command(1), "-in", "in.lammps"]
    result = subprocess.run(words, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert result.returncode == 1
    assert "serial copies" in result.stdout


def test_site_lmp_is_the_one_that_runs(tmp_path):
    lmp = tmp_path / "site lmp"
    lmp.write_text(f'#!/bin/sh\nunset LAMMPS_PLUGIN_PATH\nexec "{Execution().command(1)[0]}" "$@"')
    os.chmod(lmp, 0o755)
    with pytest.raises(ValueError, match="has not loaded the memrods plugin"):
        simulate(built(tmp_path / "run"), Execution(lmp=str(lmp)))


FRAME = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: ATOMS id x\n1 0.25\n2 0.75\n"


def test_no_cut_of_a_frame_passes_for_whole(tmp_path):
    source = tmp_path / "dump"
    for size in range(1, len(FRAME)):
        source.write_text(FRAME + FRAME[:size])
        with pytest.raises(TornOutputError):
            append_frames(source, tmp_path / "out.gz", GzipEnd())


@pytest.mark.parametrize("rows", ["1,5\n2,5\n3,5\n4,", "1,5\n2,5\n4,5\n", "1,5\n2,5\n", "3,5\n4\n"])
def test_lost_rows_are_noticed(tmp_path, rows):
    (tmp_path / "rows").write_text("step,x\n" + rows)
    with pytest.raises(TornOutputError):
        append_rows(tmp_path / "rows", tmp_path / "series.csv", stop=4)


def test_progress_reckons_time_left_from_this_attempt_alone(capsys):
    progress = Progress("run", 1000, 5000, clock=iter([0, 5, 600, 601]).__next__)
    for step in 1010, 2000, 2001:
        progress.update(step)
    assert capsys.readouterr().err == "run: step 2,000 of 5,000 (40%), 30 minutes left\n"
