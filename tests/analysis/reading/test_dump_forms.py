"""However LAMMPS wrote a dump, the answer is the one that LAMMPS itself computed."""

import pickle

import numpy as np
import pandas as pd
import pytest
from support.dumps import DUMPS, STEPS

from memrods.analysis.observables import Combined, standard_observables
from memrods.analysis.periodic import box_of
from memrods.analysis.reading import open_universe, unwrapped_positions


def table(*files):
    universe = open_universe(*files)
    return Combined(universe, standard_observables(universe)).run().table()


@pytest.mark.parametrize(
    ("name", "data"), [*((name, None) for name in DUMPS), ("atom", "system.data")]
)
def test_observables_match_lammps(written, name, data):
    ours = table(written / name, data and written / data)
    theirs = pd.read_csv(written / "lammps.csv")
    assert list(ours.step) == STEPS
    np.testing.assert_allclose(ours[theirs.columns], theirs, rtol=1e-4)
    np.testing.assert_allclose(ours[["n_cl_2", "n_cl_3"]], [[5 / 3, 2]] * len(STEPS))


@pytest.mark.parametrize("name", DUMPS)
def test_atoms_are_the_same_in_every_form(written, name):
    rows = np.loadtxt((written / "unwrapped").read_text().splitlines()[-250:])
    rows = rows[rows[:, 0].argsort()]
    universe = open_universe(written / name)
    ts = universe.trajectory[-1]
    assert ts.data["images"].any()
    assert np.all((ts.positions >= 0) & (ts.positions <= ts.dimensions[:3]))
    np.testing.assert_allclose(unwrapped_positions(ts), rows[:, 3:6], atol=1e-3)
    np.testing.assert_allclose(ts.data["orientations"], rows[:, 6:], atol=1e-5)
    atoms = universe.atoms
    np.testing.assert_array_equal([atoms.ids, atoms.types.astype(int), atoms.resids], rows.T[:3])


def test_time_comes_from_the_header(written):
    np.testing.assert_allclose(table(written / "headers").time, np.array(STEPS) * 0.02)
    assert "time" not in table(written / "plain")


def test_a_dump_of_a_group_takes_its_part_of_the_data_file(written):
    universe = open_universe(written / "rods_only", written / "system.data")
    assert (len(universe.atoms), len(universe.bonds), len(universe.angles)) == (50, 45, 40)
    assert universe.bonds.values(pbc=True) == pytest.approx(1.15, abs=1e-3)


def test_walls_are_not_periodic(written):
    assert list(box_of(open_universe(written / "walls").trajectory.ts).periodic) == [1, 1, 0]
    # The wall now cuts the vesicle, which lay across the z boundary, in two.
    assert table(written / "walls").z_rm[0] != pytest.approx(table(written / "plain").z_rm[4], 0.01)


def test_a_triclinic_box_opens_only_if_it_is_not_tilted(written):
    assert table(written / "untilted").area_xy[0] == pytest.approx(18 * 0.9 * 18 * 0.95)
    for name in ("tilted", "tilted.data"):
        with pytest.raises(ValueError, match="triclinic"):
            open_universe(written / name)


def test_copies_and_pickles_read_on_their_own(written):
    universe = open_universe(written / "plain")
    universe.trajectory[2]
    for twin in (universe.copy(), pickle.loads(pickle.dumps(universe))):
        assert twin.trajectory.ts.data["step"] == 20
        assert [ts.data["step"] for ts in twin.trajectory[::-1]] == STEPS[::-1]
    assert universe.trajectory.ts.data["step"] == 20
