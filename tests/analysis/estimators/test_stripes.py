"""Stripes, on folded sheets that are built from their cross-section."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support.sheets import BOND, ROWS, WIDTH, bump, pleats, section, shaken, sheet

from memrods.analysis.estimators.bands import NO_BAND, find_bands
from memrods.analysis.estimators.stripes import Stripes
from memrods.analysis.reading import open_universe
from memrods.analysis.rods import Rods
from memrods.workflows.cli import main


def measured(universe):
    return Stripes(universe).measure(universe.trajectory.ts)


@pytest.mark.filterwarnings("ignore:there are only rods")
@pytest.mark.parametrize("noise", [0, 0.15])
@pytest.mark.parametrize(
    ("turn", "wall"), [(0, 0), (0, 8), (60, 0), (90, 30), (150, 5), (150, 45), (180, 60), (200, 4)]
)
def test_stripes_count_however_tall_their_walls(turn, wall, noise):
    found = measured(sheet(pleats(turn, wall), noise))
    assert found["stripe_share"] == 1
    assert found["stripe_period"] == pytest.approx(2 * (10 + wall) * BOND, rel=0.03)
    assert found["stripe_length"] == pytest.approx(WIDTH, rel=0.02)


@pytest.mark.parametrize("rows", [range(12), range(0, 30, 2), range(0, 30, 3)])
def test_bands_may_end_and_their_rods_need_not_touch(rows):
    found = measured(sheet(pleats(120, 6), 0.1, rows))
    assert found["stripe_share"] == 1
    assert found["stripe_length"] == pytest.approx(rows[-1] * BOND + 1, abs=0.5)


def test_a_patch_counts_its_inner_bands_of_the_lower_type():
    # Of three ridges in a patch, one is inside it, and of its four valleys, two.
    patch = [*pleats(120, 2), *bump(60)]
    for ridge, valley, share in (4, 7, 1 / 3), (7, 4, 1 / 2):
        pieces = [({2: ridge, 3: valley}.get(kind, 1), *rest) for kind, *rest in patch]
        assert measured(sheet(pieces, 0.15))["stripe_share"] == pytest.approx(share)


@pytest.mark.parametrize("noise", [0, 0.15])
@pytest.mark.parametrize(
    ("pieces", "rows"),
    [
        (bump(40), range(ROWS)),
        (bump(1) * 2, range(ROWS)),
        (pleats(120, 3), [*range(7), *range(18, 25)]),
        (pleats(120, 3), range(0, ROWS, 6)),
        (pleats(0, 25), range(ROWS)),
        (pleats(120, 3, (2, 1)), range(ROWS)),
        (pleats(120, 3, (2, 2)), range(ROWS)),
    ],
    ids=["bump", "bumps that touch", "short bands", "loose", "far apart", "no rod 2", "one kind"],
)
def test_other_states_have_no_stripes(pieces, rows, noise):
    found = measured(sheet(pieces, noise, rows))
    assert found["stripe_share"] == 0
    assert np.isnan([found["stripe_length"], found["stripe_period"]]).all()


@pytest.mark.parametrize("shift", [(2, 0), (0, 5)])
def test_stripes_may_wind_and_arch(shift):
    assert measured(sheet(pleats(120, 5), 0.1, shift=shift))["stripe_share"] == 1


def test_a_band_of_rod_2_may_lie_on_a_wall():
    lopsided = [(2, 10, 160), (1, 2, 0), (3, 10, -60), (1, 6, -100), (1, 5, 0)]
    assert measured(sheet(lopsided * 2, 0.1))["stripe_share"] == 1


@pytest.mark.parametrize(("about", "is_band"), [("x", True), ("y", True), ("z", False)])
def test_a_band_may_arch_and_twist_but_not_bend(about, is_band):
    points, normals, *_ = section([(2, 10, 120)])
    arc, normals = (np.insert(part, 1, 0, axis=1) for part in (points - points.mean(0), normals))
    turns = Rotation.from_euler(about, 4 * np.arange(30)[:, None], degrees=True)
    middles = np.cumsum(turns.apply([0, BOND, 0]), axis=0) + 50
    positions = np.concatenate([turns[k].apply(arc) + middles[k] for k in range(30)])
    orientations = np.concatenate([turns[k].apply(normals) for k in range(30)])
    rods = np.arange(300) // 10 + 1
    band = shaken(positions, orientations, np.full(300, 2), rods, [100] * 3, 0.05, 0)
    banded = find_bands(Rods(band), band.trajectory.ts).label != NO_BAND
    assert list(banded) == 30 * [is_band]


@pytest.mark.parametrize(("rows", "share"), [(range(ROWS), 1), (range(15), 0)])
def test_only_an_endless_band_is_its_own_neighbour(rows, share):
    assert measured(sheet(pleats(120, 9, periods=1), 0.1, rows))["stripe_share"] == share


@pytest.mark.parametrize(("inner", "share"), [(6, 0), (40, 1 / 3)])
def test_rings_count_only_if_they_are_nearly_straight(inner, share):
    points, normals, kinds, which, _ = section(pleats(170, 0, periods=3)[:-1])
    parts = []
    for piece in np.unique(which):
        r, z = (points[which == piece] + [inner, 50]).T
        turns = np.linspace(0, 2 * np.pi, int(np.pi * r.min()), endpoint=False)[:, None]
        radial, up = normals[which == piece].T
        columns = [r * np.cos(turns), r * np.sin(turns), z, radial * np.cos(turns)]
        columns += [radial * np.sin(turns), up, kinds[which == piece], 1000 * (piece + turns) + 1]
        parts.append(np.stack(np.broadcast_arrays(*columns), axis=-1).reshape(-1, 8))
    table = np.concatenate(parts)
    rods = np.arange(len(table)) // 10 + 1
    rings = shaken(table[:, :3], table[:, 3:6], table[:, 6].astype(int), rods, [400] * 3, 0.1, 0)
    with pytest.warns(UserWarning, match="only rods"):
        assert measured(rings)["stripe_share"] == pytest.approx(share, abs=0.01)


@pytest.mark.parametrize(
    ("columns", "error"),
    [("id type mol x y z mux muy muz", ""), ("id type mol x y z", "mux"), ("id type x y z", "mol")],
)
def test_analyze_adds_the_columns_or_says_what_is_missing(tmp_path, capsys, columns, error):
    universe = sheet(pleats(150, 20), 0.1)
    atoms, ts = universe.atoms, universe.trajectory.ts
    table = {"id": atoms.indices + 1, "type": atoms.types, "mol": atoms.resids}
    table |= zip("xyz", ts.positions.T, strict=True)
    table |= zip(("mux", "muy", "muz"), ts.data["orientations"].T, strict=True)
    lines = ["ITEM: TIMESTEP", "0", "ITEM: NUMBER OF ATOMS", str(len(atoms))]
    lines += ["ITEM: BOX BOUNDS pp pp pp", *(f"0 {side}" for side in ts.dimensions[:3])]
    lines += [f"ITEM: ATOMS {columns}"]
    lines += (" ".join(map(str, row)) for row in zip(*map(table.get, columns.split()), strict=True))
    (dump := tmp_path / "pleats.dump").write_text("\n".join(lines) + "\n")

    status = main(["analyze", str(dump), "--stripes"])
    out, err = capsys.readouterr()
    assert (bool(status), error in err) == (bool(error), True)
    if not error:
        row = dict(zip(*(line.split(",") for line in out.split()), strict=True))
        assert (row["stripe_share"], float(row["n_cl_2"])) == ("1.0", ROWS)
        assert (row["striped"], round(float(row["wall"]))) == ("0.0", 20)
        assert measured(open_universe(dump))["stripe_period"] == pytest.approx(69, rel=0.03)
