import matplotlib
import numpy as np
import pytest
from matplotlib.image import imread
from numpy.testing import assert_allclose

from memrods import theory
from memrods.analysis import colours
from memrods.analysis.figures import (
    style,
    theory_assemblies,
    theory_geometry,
    theory_pair,
    theory_surface,
)
from memrods.analysis.tables import read_table, write_table


def stored(module, table, tmp_path):
    assert set(module.UNITS) <= set(table.columns)
    write_table(table, tmp_path / "table.csv", module.UNITS, module.METADATA)
    return read_table(tmp_path / "table.csv")


def pixels(figure):
    figure.canvas.draw()
    return np.array(figure.canvas.buffer_rgba())


def test_fig_1_shows_the_angle_convention(tmp_path):
    table = stored(theory_geometry, theory_geometry.make_table(), tmp_path)
    theta1, theta2 = table["theta"]
    assert_allclose(np.arctan2(table["u_y"], table["u_x"]), [theta1, np.pi - theta2])
    labels = {text.get_text() for text in theory_geometry.draw(table).axes[0].texts}
    assert {r"$\theta_1$", r"$\theta_2$", "$R$"} <= labels


def test_fig_2_has_the_papers_six_panels(tmp_path):
    table = stored(theory_pair, theory_pair.make_table(), tmp_path)
    layout = table.groupby("panel")[["theta1", "theta2", "xi"]].first().to_numpy()
    angles = [(np.pi / 2, np.pi / 2), (0, 0), (0, np.pi / 2)]
    assert_allclose(layout, [(*pair, xi) for xi in (1, 20) for pair in angles])
    # The table is normalised, so it must serve for any rigidity and curvatures.
    r, theta1, theta2, xi = table[["r", "theta1", "theta2", "xi"]].to_numpy().T
    energy = theory.pair_energy(r, theta1, theta2, 4, -2, 15, 15 / xi**2)
    assert_allclose(table["energy"] * 15 * 4 * -2, energy, 1e-9)

    panels = {panel.get_title("left"): panel for panel in theory_pair.draw(table).axes}
    assert len(panels) == 6
    for letter, rows in table.groupby("panel"):
        curves = [line.get_ydata() for line in panels[f"({letter})"].lines]
        shown = rows["energy"] if letter in "abc" else rows["power_law"].abs()
        assert any(np.array_equal(curve, shown) for curve in curves)


def test_fig_11_draws_the_solved_profile(tmp_path):
    table = stored(theory_assemblies, theory_assemblies.make_table(), tmp_path)
    x, c1, c2, xi = table[["x", "c1", "c2", "xi"]].to_numpy().T
    assert_allclose(table["z"], theory.assembly_profile(x, 2, c1, c2, 15, 15 / xi**2), atol=1e-12)
    panel = theory_assemblies.draw(table).axes[0]
    (ridge,) = (line.get_ydata() for line in panel.lines if line.get_color() == colours.ROD_1)
    assert ridge[len(ridge) // 2] > max(ridge[0], ridge[-1])


def test_surface_table_is_the_same_in_any_unit_of_length(tmp_path):
    positions = np.array([[0, 0], [3, 1]])
    in_rods = theory.solve_rods(positions, [0, 1], [4, -2], tension=50)
    in_sigma = theory.solve_rods(10 * positions, [0, 1], [0.4, -0.2], tension=0.5, r_rod=10)
    table = stored(theory_surface, theory_surface.make_table(in_sigma, points=15), tmp_path)
    assert_allclose(table, theory_surface.make_table(in_rods, points=15), atol=1e-9)
    assert_allclose(table["z"], in_rods.height(table["x"], table["y"]), atol=1e-9)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("rods", [None, theory.solve_rods([[0, 0]], 0, 0)], ids=["band", "flat"])
def test_surface_shows_red_rods_only_where_there_are_some(rods, tmp_path):
    table = stored(theory_surface, theory_surface.make_table(rods, points=21), tmp_path)
    image = pixels(theory_surface.draw(table))
    assert np.all(image[..., :3] == (0xD7, 0x19, 0x1C), axis=-1).any() == (rods is None)


def test_saved_files_depend_on_neither_the_clock_nor_the_users_settings(tmp_path, monkeypatch):
    def save(name, epoch):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", epoch)
        return style.save_figure(
            theory_geometry.draw(theory_geometry.make_table()), tmp_path / name
        )

    first = save("new folder/c_r=0.5", "1")
    with matplotlib.rc_context({"font.size": 30, "savefig.dpi": 20, "lines.linewidth": 9}):
        second = save("again.pdf", "1000000")
        assert matplotlib.rcParams["font.size"] == 30
    assert [file.name for file in first] == ["c_r=0.5.png", "c_r=0.5.pdf"]
    assert [file.name for file in second] == ["again.png", "again.pdf"]
    assert [file.read_bytes() for file in first] == [file.read_bytes() for file in second]
    assert imread(first[0]).shape[1] == 300 * style.COLUMN
