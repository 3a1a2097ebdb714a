"""Changing the configuration or the deck of a run that has results."""

import gzip
import shutil

import pytest
from support.runs import OFTEN, built, edit, frame_steps, results, small

from memrods.workflows.folder import Finished, RunFolder
from memrods.workflows.prepare.inputs import prepare
from memrods.workflows.run.runner import simulate


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = built(tmp_path_factory.mktemp("original"), steps=400)
    simulate(folder, OFTEN)
    return folder


@pytest.fixture
def folder(original, tmp_path):
    return RunFolder(shutil.copytree(original.path, tmp_path / "run"))


def test_lengthening_extends_and_equals_a_longer_run(folder, tmp_path, capsys):
    prepare(folder, small(steps=600))
    assert not folder.is_finished(small(steps=600))
    simulate(folder, OFTEN)
    assert "continuing from step 400" in capsys.readouterr().err
    longer = built(tmp_path / "longer")
    simulate(longer, OFTEN)
    assert results(folder) == results(longer)
    assert not Finished.read(folder.finished).edited


def test_lengthening_in_the_deck_while_the_run_goes_on(tmp_path):
    folder = built(tmp_path, steps=200)
    lengthen = """shell "sed -i '/^variable *steps/s/200/400/' in.lammps"\nwrite_restart """
    edit(folder.deck, "write_restart ", lengthen)
    simulate(folder, OFTEN)
    assert frame_steps(folder.trajectory) == [0, 100, 200, 300, 400]
    assert not folder.extra.exists()


def test_lengthening_from_between_two_frames(tmp_path):
    for steps in 250, 400:
        folder = built(tmp_path, steps=steps)
        simulate(folder, OFTEN)
    assert frame_steps(folder.trajectory) == [0, 100, 200, 300, 400]
    assert [row.split(",")[0] for row in folder.series.read_text().split()[1:]] == ["200", "400"]


@pytest.mark.parametrize("change", ["tension", "seed", "deck", "data", "shorter"])
def test_changed_physics_starts_afresh_and_keeps_the_old_results(folder, original, change, capsys):
    changes = {"tension": {"tension": 1}, "seed": {"seed": 8}, "shorter": {"steps": 200}}
    wanted = small(**{"steps": 400} | changes.get(change, {}))
    if change == "deck":
        edit(folder.deck, "* * 10 10", "* * 20 20")
    if change == "data":
        edit(folder.data, " 0 0 0 1 0 0 0\n", " 0 0.6 0 0.8 0 0 0\n")
    assert not folder.is_finished(wanted)
    prepare(folder, wanted)
    simulate(folder, OFTEN)
    assert str(folder.superseded / "1") in capsys.readouterr().err
    kept = RunFolder(folder.superseded / "1")
    assert results(kept) == results(original) != results(folder)
    assert kept.deck.read_text() == original.deck.read_text()
    assert frame_steps(folder.trajectory) == list(range(0, wanted.steps + 1, 100))
    assert folder.is_finished(wanted)


def test_included_files_count_as_physics(folder):
    (folder.path / "mine.in").write_text("pair_coeff * * 10 10 0\n")
    edit(folder.deck, "# ---- Performance", "include mine.in")
    before = folder.fingerprint()
    (folder.path / "mine.in").write_text("pair_coeff * * 20 20 0\n")
    assert folder.fingerprint() != before


def test_comments_layout_and_line_ends_are_not_physics(folder):
    edit(folder.deck, "units           lj", "# A note\n\nunits lj  # reduced")
    folder.deck.write_bytes(folder.deck.read_bytes().replace(b"\n", b"\r\n"))
    assert folder.is_finished(small(steps=400))


def test_an_edited_deck_is_never_overwritten(folder):
    edit(folder.deck, "* * 10 10", "* * 20 20")
    before = [path.read_bytes() for path in (folder.deck, folder.data, folder.description)]
    with pytest.raises(ValueError, match=r"in\.lammps was edited"):
        prepare(folder, small(steps=400, seed=8))
    assert [path.read_bytes() for path in (folder.deck, folder.data, folder.description)] == before

    prepare(folder, small(steps=600))
    assert "* * 20 20" in folder.deck.read_text()
    assert folder.steps() == 600
    with pytest.raises(ValueError, match="was edited"):
        prepare(folder, small(seed=8))


def test_edited_data_survive_a_change_that_concerns_only_the_deck(folder):
    edit(folder.data, "Starting state", "My state")
    prepare(folder, small(tension=1))
    assert folder.data.read_text().startswith("My state")
    with pytest.raises(ValueError, match=r"system\.data was edited"):
        prepare(folder, small(particles=300))


def test_results_without_checkpoints_are_kept(folder, original):
    shutil.rmtree(folder.checkpoints)
    simulate(folder, OFTEN)
    assert folder.is_finished(small(steps=400))
    assert not folder.superseded.exists()
    prepare(folder, small())
    simulate(folder, OFTEN)
    assert (
        gzip.decompress((folder.superseded / "1/trajectory.dump.gz").read_bytes())
        == results(original)[0]
    )


def test_lost_final_state_is_written_again_without_more_frames(folder, original):
    folder.final.unlink()
    folder.finished.unlink()
    simulate(folder, OFTEN)
    assert results(folder) == results(original)
    assert "256 atoms" in folder.final.read_text()


def test_files_of_the_users_own_commands_are_kept_for_every_stretch(tmp_path):
    folder = built(tmp_path, steps=400)
    dumps = "dump a all xyz 200 ${out}/a.xyz\ndump b all xyz 200 b.xyz\nthermo_style"
    edit(folder.deck, "thermo_style", dumps)
    simulate(folder, OFTEN)
    kept = sorted(str(path.relative_to(folder.extra)) for path in folder.extra.glob("*/*"))
    assert kept == ["from-0/a.xyz", "from-0/b.xyz", "from-200/a.xyz", "from-200/b.xyz"]
    assert Finished.read(folder.finished).edited
