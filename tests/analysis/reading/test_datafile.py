import gzip

import numpy as np
import pytest
from support.dumps import run_lammps

from memrods.analysis.reading import open_universe, unwrapped_positions

STYLES = [
    "hybrid angle sphere dipole",
    "hybrid sphere dipole",
    "hybrid dipole sphere",
    "hybrid sphere dipole angle",
    "hybrid dipole molecular sphere",
    "hybrid full sphere dipole",
    "angle",
]


@pytest.fixture(scope="module")
def styled(tmp_path_factory):
    folder, deck = tmp_path_factory.mktemp("styles"), ""
    for number, style in enumerate(STYLES):
        deck += f"clear\natom_style {style}\nregion box block -2 8 0 10 0 10\ncreate_box 2 box\n"
        deck += "create_atoms 1 single 1 2 3\ncreate_atoms 2 single 4 5 6\nmass * 1\n"
        deck += "set atom * dipole 0 0 1\nset atom 2 dipole 0.6 0 -0.8\n" * ("dipole" in style)
        deck += "set atom 2 mol 7\n" * has_molecules(style)
        deck += "labelmap atom 1 lipid 2 BAR\n" * (number == 0)
        deck += f"write_data {number}.data" + " types labels" * (number == 0) + "\n"
    run_lammps(folder, deck)
    return folder


def has_molecules(style):
    return bool({"angle", "molecular", "full"} & set(style.split()))


@pytest.mark.parametrize("style", STYLES)
def test_write_data_in_each_atom_style(styled, style):
    universe = open_universe(styled / f"{STYLES.index(style)}.data")
    assert universe.atoms.positions.tolist() == [[3, 2, 3], [6, 5, 6]]
    assert list(universe.atoms.types) == ["1", "2"]
    assert list(universe.atoms.resids) == [0, 7 * has_molecules(style)]
    if "dipole" in style:
        orientations = universe.trajectory.ts.data["orientations"]
        np.testing.assert_allclose(orientations, [[0, 0, 1], [0.6, 0, -0.8]])


def test_write_data_holds_the_last_frame(written):
    data = open_universe(written / "final.data")
    last = open_universe(written / "unwrapped").trajectory[-1]
    assert (data.trajectory.ts.data["step"], len(data.bonds), len(data.angles)) == (40, 45, 40)
    np.testing.assert_allclose(
        unwrapped_positions(data.trajectory.ts), unwrapped_positions(last), atol=1e-4
    )


def test_comments_line_ends_and_compression(written, saved):
    text = (written / "system.data").read_bytes().replace(b"0.8\n", b"0.8 # a note\n")
    ours = open_universe(saved(gzip.compress(text.replace(b"\n", b"\r\n"))))
    plain = open_universe(written / "system.data")
    np.testing.assert_array_equal(ours.atoms.positions, plain.atoms.positions)
    np.testing.assert_array_equal(ours.bonds.indices, plain.bonds.indices)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"250 atoms", b"251 atoms", "promises 251 atoms, but 250"),
        (b"45 bonds", b"46 bonds", "promises 46 bonds"),
        (b"-5 13 ylo yhi", b"", "ylo yhi"),
        (b" 0.6 0 0.8", b" 0.6 0 0.8 1", "13 columns"),
        (b"Bonds\n\n1 1 ", b"Bonds\n\n1 1 9999", "atom id 9999"),
    ],
)
def test_a_faulty_data_file(written, saved, old, new, message):
    with pytest.raises(ValueError, match=message):
        open_universe(saved((written / "system.data").read_bytes().replace(old, new)))
