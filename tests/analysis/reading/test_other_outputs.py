"""Dumps by rank, DCD and XTC, type labels, and the kinds of file that are refused."""

import shutil

import numpy as np
import pytest
from support.engine import deck, run

from memrods.analysis.estimators.coverage import Coverage
from memrods.analysis.reading import TornFrameWarning, open_universe

COLUMNS = "id type mol x y z"
OUTPUTS = f"""
labelmap atom 1 lipid 2 convex 3 concave
fix md all meshless/langevin 1 1 1 3 tension 0.5
timestep 0.001
dump 1 all custom 20 whole {COLUMNS}
dump 2 all custom 20 part.%.dump {COLUMNS}
dump 3 all custom 20 each.%.*.dump {COLUMNS}
dump 4 all dcd 20 frames.dcd
dump 5 all xtc 20 frames.xtc
dump 6 all custom 20 labelled id typelabel mol x y z
dump 7 all custom 20 frames.bin {COLUMNS}
dump 8 all yaml 20 frames.yaml {COLUMNS}
dump 9 all xyz 20 frames.xyz
group rods type 2 3
dump 10 rods dcd 20 rods.dcd
run 40
write_data numbers.data
write_data labels.data types labels
write_restart end.restart
write_dump all custom bare {COLUMNS} modify header no
clear
units lj
atom_style hybrid angle sphere dipole
read_data numbers.data nocoeff
change_box all triclinic xy final 3 remap units box
write_dump all custom tilted {COLUMNS}
write_dump all dcd tilted.dcd
write_dump all xtc tilted.xtc
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("outputs")
    run(folder, deck(before="processors 2 1 1") + OUTPUTS, ranks=2)
    return folder


@pytest.fixture(autouse=True)
def inside(folder, monkeypatch):
    monkeypatch.chdir(folder)


def assert_is_the_whole_dump(universe, frames=slice(None), tolerance=1e-4):
    whole = open_universe("whole")
    assert list(universe.atoms.types) == list(whole.atoms.types)
    assert list(universe.atoms.resids) == list(whole.atoms.resids)
    for ours, expected in zip(universe.trajectory, whole.trajectory[frames], strict=True):
        assert ours.data["step"] == expected.data["step"]
        assert ours.dimensions == pytest.approx(expected.dimensions, rel=1e-6)
        moves = expected.data["box"].minimum_image(ours.positions - expected.positions)
        assert np.abs(moves).max() < tolerance


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("names", "data"),
    [
        (["part.1.dump", "part.0.dump"], None),
        ("part.%.dump", None),
        ([f"each.{rank}.{step}.dump" for rank in (0, 1) for step in (0, 40, 20)], None),
        ("frames.dcd", "numbers.data"),
        ("frames.xtc", "labels.data"),
        ("labelled", "labels.data"),
        ("labelled", "numbers.data"),
    ],
)
def test_every_form_is_the_same_trajectory(names, data):
    assert_is_the_whole_dump(open_universe(names, data), tolerance=1e-3 if data else 1e-9)


def test_a_data_file_with_labels_is_the_one_with_numbers():
    universe = open_universe("labels.data")
    assert_is_the_whole_dump(universe, slice(-1, None))
    assert (len(universe.bonds), len(universe.angles)) == (27, 24)


def test_labels_without_a_data_file_say_how_they_were_numbered():
    with pytest.warns(UserWarning, match="lipid = 1"):
        assert len(set(open_universe("labelled").atoms.types)) == 3


def test_a_rank_that_was_left_out_is_noticed():
    with pytest.warns(UserWarning, match=r"part\.0\.dump has more atoms"):
        open_universe("part.1.dump")


@pytest.mark.parametrize("names", [["frames.dcd"], ["frames.xtc"], ["part.0.dump", "part.1.dump"]])
def test_a_torn_last_frame_is_left_out(tmp_path, names):
    copies = [tmp_path / name for name in names]
    for name in names:
        shutil.copy(name, tmp_path)
    copies[-1].write_bytes(copies[-1].read_bytes()[:-100])
    with pytest.warns(UserWarning) as caught:
        universe = open_universe(copies, "numbers.data")
    assert TornFrameWarning in [warning.category for warning in caught]
    assert_is_the_whole_dump(universe, slice(2), tolerance=1e-3)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("frames.bin", "a binary dump"),
        ("frames.yaml", "a YAML dump"),
        ("frames.xyz", "an XYZ file"),
        ("end.restart", "a restart file"),
        ("log.lammps", "a LAMMPS log"),
        ("bare", "header no"),
        ("rods.dcd", "30 atoms, but 144"),
        ("tilted.dcd", "triclinic"),
        ("tilted.xtc", "triclinic"),
    ],
)
def test_a_file_that_is_not_read_is_named_for_what_it_is(name, cause):
    with pytest.raises(ValueError, match=cause):
        open_universe(name, "numbers.data")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("name", "size", "cause"),
    [("tilted", 900, "triclinic"), ("whole", 900, "within its first"), ("whole", 0, "is empty")],
)
def test_a_dump_with_no_complete_frame_says_why(folder, tmp_path, name, size, cause):
    (tmp_path / name).write_bytes((folder / name).read_bytes()[:size])
    with pytest.raises(ValueError, match=cause):
        open_universe(tmp_path / name)


def test_coverage_is_refused_where_the_frames_have_no_types():
    with pytest.raises(ValueError, match="needs the atom types of each frame"):
        Coverage(open_universe("frames.dcd", "numbers.data"))


def test_dcd_needs_a_data_file():
    with pytest.raises(ValueError, match="--data"):
        open_universe("frames.dcd")


@pytest.mark.filterwarnings("error")
def test_the_steps_of_a_dcd_file_whose_frames_are_not_evenly_spaced(tmp_path):
    dumps = "".join(f"dump {n} all dcd 100 {tmp_path}/{n}.dcd\n" for n in "ab")
    first = f"run 30\n{dumps}dump_modify a first yes\nrun 270\nundump a\n"
    run(tmp_path, deck() + first + "dump_modify b delay 600\nrun 300")
    steps = open_universe(tmp_path / "a.dcd", "numbers.data").trajectory.steps
    assert list(steps) == [30, 100, 200, 300]
    with pytest.warns(UserWarning, match="does not store each frame's step.*100 to 600"):
        open_universe(tmp_path / "b.dcd", "numbers.data")


def test_a_declared_atom_style_is_believed(tmp_path):
    box = "".join(f"0 10 {axis}lo {axis}hi\n" for axis in "xyz")
    text = f"title\n\n2 atoms\n2 atom types\n{box}\nAtoms # charge\n\n1 1 0 1 1 5\n2 2 0 2 1 5\n"
    (file := tmp_path / "d").write_text(text)
    atoms = open_universe(file).atoms
    assert (list(atoms.types), list(atoms.resids)) == (["1", "2"], [0, 0])
    file.write_text(text.replace("charge", "dpd"))
    with pytest.raises(ValueError, match="'Atoms # dpd' names an atom style that is not read"):
        open_universe(file)
