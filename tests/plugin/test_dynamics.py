"""Conservation laws, temperatures, tension, and the sign of the rods' curvature."""

from dataclasses import replace

import numpy as np
import pytest
from support import oracle
from support.engine import assert_close, deck, kernels, paths, session

RODS = [(2, 10, 0.4), (3, 10, -0.3)]
WARM_UP = """
neighbor 0.9 bin
fix warm all meshless/langevin 1 1 0.2 11
timestep 0.002
run 1000
unfix warm
"""


def start(folder, patch, keywords=""):
    words = patch.deck_words()
    words["pair"] += " " + keywords
    return deck(patch.write(folder / "patch.data"), **words) + WARM_UP


def sample(lmp, formulas, samples, every):
    lmp.commands_list([f'variable s{n} equal "{text}"' for n, text in enumerate(formulas)])
    rows = []
    for _ in range(samples):
        lmp.command(f"run {every} post no")
        rows.append([lmp.extract_variable(f"s{n}") for n in range(len(formulas))])
    return np.array(rows).T


def gather(lmp, name, width=3):
    return np.array(lmp.gather_atoms(name, 1, width)).reshape(-1, width)


def invariants(lmp, inertia):
    x, v, omega = (gather(lmp, name) for name in ("x", "v", "omega"))
    kinetic = (v**2).sum() / 2 + inertia * (omega**2).sum() / 2
    angular = np.cross(x - 30, v).sum(axis=0) + inertia * omega.sum(axis=0)
    return lmp.get_thermo("pe") + kinetic, v.sum(axis=0), angular


@pytest.mark.parametrize(("keywords", "tolerance"), paths())
@pytest.mark.parametrize(
    ("integrator", "inertia"),
    [("meshless/langevin 1 1 inf 1", 1.0), ("nve/sphere update dipole", 0.1)],
)
def test_conservation_without_a_thermostat(tmp_path, keywords, tolerance, integrator, inertia):
    patch = oracle.sheet(11, RODS)
    patch = replace(patch, x=patch.x + np.array([24, 24, 15]), box=np.array([60, 60, 60]))
    with session(start(tmp_path, patch, keywords)) as lmp:
        lmp.commands_string(f"fix md all {integrator}\ntimestep 0.0005\nrun 0")
        before, x = invariants(lmp, inertia), gather(lmp, "x")
        lmp.command("run 2000")
        after = invariants(lmp, inertia)
        assert np.linalg.norm(gather(lmp, "x") - x, axis=1).mean() > 0.3
    # The kinetic energy is about 300, the momentum 20 and the angular momentum 100.
    assert after[0] == pytest.approx(before[0], abs=0.1)
    assert after[1] == pytest.approx(before[1], abs=100 * tolerance)
    assert after[2] == pytest.approx(before[2], abs=max(100 * tolerance, 1e-3))


@pytest.mark.parametrize("kernel", kernels())
def test_translation_and_rotation_each_reach_the_set_temperature(tmp_path, kernel):
    commands = start(tmp_path, oracle.sheet(20, RODS), f"kernel {kernel}")
    commands += (
        "set type 1 density $(12/PI)\nfix md all meshless/langevin 0.8 0.8 0.5 5 inertia 3\n"
    )
    with session(commands + "timestep 0.005\nrun 600") as lmp:
        reported = sample(lmp, ["f_md[1]", "f_md[2]"], 100, 60)
        v, omega, mu = gather(lmp, "v"), gather(lmp, "omega"), gather(lmp, "mu", 4)
        mass = gather(lmp, "rmass", 1)
    assert reported.mean(axis=1) == pytest.approx([0.8, 0.8], abs=0.02)
    assert reported[:, -1] == pytest.approx([(mass * v**2).mean(), 3 * (omega**2).mean() * 3 / 2])
    assert np.linalg.norm(mu[:, :3], axis=1) == pytest.approx(1, abs=1e-12)
    assert (omega * mu[:, :3]).sum(axis=1) == pytest.approx(0, abs=1e-7)


def test_stock_langevin_thermostats_the_model(tmp_path):
    commands = start(tmp_path, oracle.sheet(16, RODS))
    commands += """
fix move all nve/sphere update dipole
fix heat all langevin 1 1 1 7 omega yes
compute spin all erotate/sphere
thermo_style custom step temp c_spin pe
thermo_modify norm yes
run 2000
"""
    with session(commands) as lmp:
        temperature, spin, energy = sample(lmp, ["temp", "c_spin/atoms", "pe"], 60, 150).mean(
            axis=1
        )
        lmp.commands_string("unfix move\nunfix heat\nfix md all meshless/langevin 1 1 1 7\n")
        lmp.commands_string("timestep 0.01\nrun 500")
        ours = sample(lmp, ["pe"], 60, 50).mean()
    assert temperature == pytest.approx(1, abs=0.05)
    assert spin == pytest.approx(1.5, abs=0.1)
    assert energy == pytest.approx(ours, abs=0.1)


@pytest.mark.parametrize(("tension", "area"), [(0, 1.2330), (1, 1.2560)])
def test_projected_area_under_tension(tmp_path, tension, area):
    commands = start(tmp_path, oracle.sheet(32))
    # At this friction the longest undulation forgets itself soonest.
    commands += f"fix md all meshless/langevin 1 1 4 3 tension {tension}\ntimestep 0.015\nrun 6000"
    with session(commands) as lmp:
        areas, tensions = sample(lmp, ["lx*ly/atoms", "f_md[3]"], 300, 100)
        assert lmp.get_thermo("lx") == pytest.approx(lmp.get_thermo("ly"), rel=1e-12)
        assert lmp.get_thermo("lz") == 30
    assert areas.mean() == pytest.approx(area, abs=0.003)
    assert tensions.mean() == pytest.approx(tension, abs=4 * tensions.std() / len(tensions) ** 0.5)


def test_the_tension_does_not_depend_on_the_box_height(compute):
    patch = oracle.sheet(12, RODS, roughness=0.05)
    after = "variable g equal ramp(0,1)\nfix md all meshless/langevin 1 1 1 3 tension v_g\n"
    low, high = (
        compute(replace(patch, box=patch.box * [1, 1, times]), "precision double", "", after, 200)
        for times in (1, 20)
    )
    assert abs(low.box[0] - patch.box[0]) > 0.01
    assert_close(high.box[:2], low.box[:2], 1e-9)


@pytest.mark.parametrize("curvature", [0.3, -0.3])
def test_positive_curvature_bulges_towards_the_orientation(tmp_path, curvature):
    patch = oracle.sheet(20, [(2, 10, curvature)] * 10)
    commands = start(tmp_path, patch) + "fix md all meshless/langevin 1 1 1 9 tension 0\n"
    with session(commands + "timestep 0.01\nrun 4000") as lmp:
        z = gather(lmp, "x")[:, 2]
    rods = z[np.array(patch.chains)]
    arch = (rods[:, 4:6].mean() - rods[:, [0, -1]].mean()) * np.sign(curvature)
    assert arch > 0.5
    assert (rods.mean() - z[patch.types == 1].mean()) * np.sign(curvature) > 0.5


def test_a_variable_curvature_is_followed_step_by_step(compute):
    patch = oracle.sheet(11, [(2, 10, 0.0)], roughness=0.05)
    after = """
variable c equal 0.004*step
fix rods all meshless/rod 2 v_c model printed
fix md all meshless/langevin 1 1 1 3
"""
    state = compute(patch, "precision double", after=after, steps=100)
    final = replace(patch, x=state.x, t=state.t, curvatures={2: 0.4})
    assert state.energy == pytest.approx(oracle.energy(final), rel=1e-10)


@pytest.mark.parametrize("style", ["cg", "fire"])
def test_minimize_bends_a_lone_rod_to_its_curvature(compute, style):
    patch = oracle.sheet(6, [(2, 6, 0.4)], roughness=0.1)
    rod = replace(
        patch,
        x=patch.x[:6] + 5,
        t=patch.t[:6],
        types=patch.types[:6],
        box=np.array([30, 30, 30]),
        membrane=patch.membrane | {"epsilon": 0, "sigma": 0.1},
        coefficients={(2, 2): (0, 0, 0)},
    )
    after = f"min_style {style}\nminimize 0 1e-6 20000 200000\nreset_timestep 0\n"
    links = np.diff(compute(rod, "precision double", after=after).x, axis=0)
    assert np.linalg.norm(links, axis=1) == pytest.approx(1.15, abs=1e-4)
    # Three points at equal distances ℓ on a circle: |b_2 − b_1| = C ℓ².
    assert np.linalg.norm(np.diff(links, axis=0), axis=1) / 1.15**2 == pytest.approx(0.4, abs=1e-3)


def test_atoms_outside_the_group_stay_as_they_are(compute):
    patch = oracle.sheet(10, roughness=0.05)
    after = "group free id 1:50\nfix md free meshless/langevin 1 1 1 3\n"
    state = compute(patch, after=after, steps=50)
    assert np.array_equal(state.x[50:], patch.x[50:])
    assert np.array_equal(state.t[50:], patch.t[50:])
    assert not state.v[50:].any()
    assert np.all(state.x[:50] != patch.x[:50])
