"""fix meshless/pressure, against its formula and against the geometry of spheres and tubes."""

from dataclasses import replace

import numpy as np
import pytest
from support import oracle
from support.engine import assert_close, deck, run, session
from support.states import sphere

FIX = "fix osmotic all meshless/pressure"
BOX = np.array([40.0, 44.0, 48.0])


def closed(shape):
    """Return a patch that lies across the box's edges, and its area and volume."""
    if shape == "tube":
        ring, place = np.divmod(np.arange(36 * 40), 40)
        turn, radius = 2 * np.pi * (place + ring % 2 / 2) / 40, 7.0
        t = np.column_stack([0 * turn, np.cos(turn), np.sin(turn)])
        x = radius * t + np.outer(ring * BOX[0] / 36, [1, 0, 0])
        sizes = 2 * np.pi * radius * BOX[0], np.pi * radius**2 * BOX[0]
    else:
        x, radius = sphere(1000)
        t, sizes = x / radius, (4 * np.pi * radius**2, 4 / 3 * np.pi * radius**3)
    return oracle.Patch((x + 3) % BOX, t, np.ones(len(x), int), BOX), *sizes


@pytest.mark.parametrize(("ranks", "before"), [(1, "newton on"), (2, "newton off")])
def test_the_forces_are_those_of_the_formula_and_nothing_else_changes(compute, ranks, before):
    patch = oracle.sheet(12, [(2, 6, 0.3)], roughness=0.1)
    # A second sheet faces the first, as the two sides of a flat vesicle do.
    patch = replace(
        patch,
        x=np.vstack([patch.x, patch.x - [0.3, 0.3, 2.4]]),
        t=np.vstack([patch.t, -patch.t]),
        types=np.append(patch.types, np.ones(144, int)),
    )
    after = f"variable p equal -0.7\n{FIX} v_p"
    off = compute(patch, "precision double")
    on = compute(patch, "precision double", before, after, ranks=ranks)
    assert_close(on.force - off.force, oracle.pressure_forces(patch, -0.7)[0], 1e-8)
    assert_close(on.torque, off.torque, 1e-10)
    assert_close([on.energy, *on.virial], [off.energy, *off.virial], 1e-10)


@pytest.mark.parametrize(("shape", "keywords"), [("sphere", ""), ("tube", "tube x")])
def test_a_round_shape_has_its_area_and_volume_and_takes_the_work_p_dv(tmp_path, shape, keywords):
    patch, area, volume = closed(shape)
    commands = deck(patch.write(tmp_path / "closed.data"), rods="", pair="precision double")
    forces = []
    for pressure in 0, 0.2:
        with session(f"{commands}\n{FIX} {pressure} {keywords}\nrun 0") as lmp:
            found = [lmp.extract_fix("osmotic", 0, 1, entry) for entry in range(4)]
            forces.append(np.reshape(lmp.gather_atoms("f", 1, 3), (-1, 3)))
    assert found == pytest.approx([volume, area, 1, 0.2], rel=0.015)
    assert found[1] == pytest.approx(oracle.pressure_forces(patch, 0)[1])
    # Moving each particle out by δ adds Aδ to the volume.
    assert ((forces[1] - forces[0]) * patch.t).sum() == pytest.approx(0.2 * area, rel=0.015)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "the pressure"),
        ("high", "the pressure"),
        ("v_none", "variable none does not exist"),
        ("0.1 tube w", "axis is x, y or z, not w"),
        ("0.1 tilt_correction 2", "must be from 0 to 1"),
        ("0.1 sphere", "unknown keyword sphere"),
    ],
)
def test_bad_arguments_are_named(tmp_path, words, message):
    with pytest.raises(Exception, match=message):
        run(tmp_path, f"{deck()}\n{FIX} {words}\nrun 0")


@pytest.mark.parametrize("boundary", ["s s s", "f f f", "p p p", "p s m"])
def test_a_vesicle_that_fills_its_box_keeps_its_volume(tmp_path, boundary):
    x, radius = sphere(1000)
    side = 2 * radius + 3.5
    patch = oracle.Patch(x + side / 2, x / radius, np.ones(len(x), int), np.full(3, side))
    commands = deck(patch.write(tmp_path / "d"), rods="", before=f"boundary {boundary}")
    with session(f"{commands}\n{FIX} 0\nrun 0", log=tmp_path / "log") as lmp:
        volume = lmp.extract_fix("osmotic", 0, 1, 0)
    assert volume == pytest.approx(4 / 3 * np.pi * radius**3, rel=0.015)
    assert "old orientations" not in (tmp_path / "log").read_text()


@pytest.mark.parametrize(("modulus", "uncorrected"), [(6, 0.963), (10, 0.985), (36, 0.995)])
def test_a_warm_sheet_feels_the_pressure_times_its_projected_area(tmp_path, modulus, uncorrected):
    commands = deck(
        oracle.sheet(24).write(tmp_path / "d"), rods="", coefficients=f"* * {modulus} {modulus} 0"
    )
    commands += "fix md all meshless/langevin 1 1 0.5 7 tension 0.1\ntimestep 0.01\nrun 2500\n"
    shares = []
    with session(
        commands
        + "compute lift all reduce sum fz\nthermo_style custom c_lift\nthermo_modify norm no"
    ) as lmp:
        for _ in range(12):
            lmp.command("run 150")
            for words in "", "tilt_correction 0":
                lmp.commands_string(f"{FIX} 1 {words}\nrun 0")
                shares.append(lmp.eval("c_lift/lx/ly"))
            lmp.command("unfix osmotic")
    assert np.mean(shares[::2]) == pytest.approx(1, abs=0.005)
    assert np.mean(shares[1::2]) == pytest.approx(uncorrected, abs=0.005)
