"""Membranes, inclusions, pressure, tethers, placement and umbrellas: from a key to its physics."""

import numpy as np
import pandas as pd
import pytest
from support import oracle
from support.engine import assert_close, evaluate
from support.runs import frame_steps

from memrods.analysis.reading import make_universe
from memrods.analysis.rods import Rods
from memrods.analysis.tables import read_table
from memrods.workflows.describe.execution import Execution
from memrods.workflows.describe.laboratory import Laboratory
from memrods.workflows.describe.positions import read_positions
from memrods.workflows.measure.export import export
from memrods.workflows.plan.ledger import Ledger
from memrods.workflows.plan.planner import make_plan
from memrods.workflows.prepare.builders import build_state
from memrods.workflows.prepare.builders.state import write_data
from memrods.workflows.prepare.deck import render_deck
from memrods.workflows.run.job import job_for

BASE = {"study": "s", "particles": 1600, "duration": 0.1, "frame_interval": 0.02, "friction": 0.1}
ROD = {"curvature": 2, "count": 2}
UMBRELLA = {"first": 0.5, "last": 1.5, "windows": 3}


def simulation(**keys):
    return make_plan(BASE | keys).runs[0].simulation


def settled(folder, ranks=1, **keys):
    """Run one condition through a restart. Return the second half of its frames' table."""
    plan = make_plan(BASE | keys | {"results": str(folder)})
    (run,) = plan.runs
    minutes = run.simulation.steps * run.simulation.particles / 9e6 / 60 / ranks * 0.7
    job_for(Ledger(plan), run.name, Execution(ranks=ranks, checkpoint_minutes=minutes)).execute()
    files = Ledger(plan).folder(run.name)
    assert len(list(files.checkpoints.glob("*.restart"))) == 2
    assert len(pd.read_csv(files.series)) == len(frame_steps(files.trajectory)) - 1
    export(Ledger(plan), run.name)
    table = read_table(plan.table(run.name))
    assert not table["ruptured"].any()
    held = table[table["step"] > run.simulation.ramp_steps]
    return held.tail(len(held) // 2 + 1).mean()


def test_laboratory_units_give_the_same_run_as_the_papers():
    # With r_rod = 20 nm at 300 K, kT/r_rod² is 0.010355 mN/m, and kT/r_rod³ is 0.51774 kPa.
    rods = {"a": {"curvature": "0.1 /nm", "count": 1, "side_curvature": "-25 1/µm"}}
    found = simulation(protein_length="2e-8 m", tension="0.5 mN/m", height="0.1um", rods=rods)
    assert found.tension == pytest.approx(0.5 / 0.010355 / 100, rel=1e-4)
    assert (found.geometry.height, found.rods[0].curvature, found.rods[0].c_bd) == (50, 0.2, -0.1)
    found = simulation(protein_length=20, geometry="vesicle", pressure="10 kPa", temperature=310)
    assert found.pressure == pytest.approx(10 / 0.51774 * 300 / 310 / 1000, rel=1e-4)
    assert Laboratory(20).equivalent("kT/r_rod") == (pytest.approx(0.20710, rel=1e-4), "pN")


def test_each_membrane_has_a_clock_of_its_own():
    plan = make_plan(BASE | {"sweep": {"membrane.kappa": [None, 10, "60 kT"]}})
    assert [membrane.k_bend for _, membrane in plan.clocks] == [10, 5.95, 35.08]
    for run in plan.runs:
        assert plan.clocks[run.simulation.medium][0].simulation.membrane == run.simulation.membrane


def test_the_deck_of_a_mixture_has_the_energy_of_the_oracle(tmp_path):
    found = simulation(
        particles=200,
        membrane={"epsilon": 6, "r_cc": 2.8, "k_bend": 12, "k_tilt": 18},
        rods={"a": {"curvature": 2, "count": 2, "side_curvature": 0.6}},
        inclusions={"b": {"curvature": -1.2, "fraction": 0.3, "stiffness": 3}},
    )
    state = build_state(found)
    assert list(np.bincount(state.types)) == [0, 120, 20, 60]
    write_data(state, tmp_path / "system.data")
    commands = render_deck(found, "system", "model").replace(
        "system.data", f"{tmp_path}/system.data"
    )
    ours = evaluate(tmp_path, commands)
    # C_bd is 2 C0 (2 k_bend + k_tilt)/(3 k_bend), and a mixed pair weights it by stiffness.
    side, own = 0.14, -0.28
    coefficients = {(1, 1): (12, 18, 0), (2, 2): (12, 18, 0), (1, 2): (12, 18, side)}
    coefficients |= {(3, 3): (36, 54, own), (1, 3): (24, 36, 0.75 * own)}
    coefficients[2, 3] = 24, 36, 0.75 * own + side
    chains = [list(range(10)), list(range(10, 20))]
    patch = oracle.Patch(ours.x, ours.t, state.types, ours.box, chains, {2: 0.2}, coefficients)
    patch.membrane.update(epsilon=6, r_cc=2.8)
    assert_close(ours.energy, oracle.energy(patch), 1e-5)


def test_a_tube_pulls_as_its_rigidity_inclusions_and_pressure_say(tmp_path):
    keys = {"geometry": "tube", "radius": 0.6, "particles": 500, "duration": 0.3}
    keys |= {"membrane": {"kappa": 30}, "pressure": 50}
    found = settled(tmp_path, 2, inclusions={"a": {"curvature": 0.5, "fraction": 1}}, **keys)
    radius = found["radius"]
    expected = 2 * np.pi * 30 * (1 / radius - 0.05) + 2 * np.pi * 0.05 * radius**2
    assert found["force_x"] == pytest.approx(expected, rel=0.1)
    assert found["volume"] == pytest.approx(np.pi * radius**2 * 620 / (2 * np.pi * 6), rel=0.04)


def test_a_vesicle_is_deflated_by_about_its_buckling_pressure(tmp_path):
    keys = {"geometry": "vesicle", "particles": 600, "reduced_volume": 0.8, "ramp": 0.16}
    found = settled(tmp_path, **keys)
    assert found["reduced_volume"] == pytest.approx(0.8, abs=0.03)
    # Helfrich's 12κ/R³, with κ = 16. It rises by less than half along the prolate branch.
    assert 0.7 < -found["pressure"] / (12 * 16 / (600 * 1.24 / 4 / np.pi) ** 1.5) < 1.6


def test_a_tether_pulls_with_the_plateau_force(tmp_path):
    keys = {"particles": 1200, "tension": 80, "extension": 2.4, "ramp": 0.3, "duration": 0.2}
    found = settled(tmp_path, 2, timestep=0.02, **keys)
    assert found["tether_force"] == pytest.approx(2 * np.pi * np.sqrt(2 * 16 * 0.8), rel=0.12)
    assert found["tether_radius"] == pytest.approx(np.sqrt(16 / 2 / 0.8), rel=0.25)


@pytest.mark.parametrize(
    "geometry", [{}, {"geometry": "vesicle"}, {"geometry": "tube", "radius": 1}]
)
def test_rods_start_where_they_are_asked_to(tmp_path, geometry):
    (file := tmp_path / "rods.csv").write_text("x,y,angle\n0,0,30\n")
    rods = {"a": {"positions": str(file)}, "b": {"count": 8, "ring": 1.5}, "c": {"count": 3}}
    rods = {name: {"curvature": 0} | rod for name, rod in rods.items()}
    state = build_state(simulation(particles=3000, rods=rods, **geometry))
    universe = make_universe(state.positions, state.box, state.types, state.molecules)
    centres, chords = state.positions[:90].reshape(9, 10, 3)[:, 4:6].mean(axis=1), Rods(universe)
    chords = chords.end_to_end(universe.trajectory.ts)[:9]
    assert np.abs(centres[0, :2]).max() < 0.8
    assert np.degrees(np.arctan2(chords[0, 1], chords[0, 0])) == pytest.approx(30, abs=4)
    # The distance along the surface from its top.
    x, y, z = centres[1:].T
    radius = {"vesicle": np.sqrt(3720 / 4 / np.pi), "tube": 10}.get(geometry.get("geometry"), 0)
    if "radius" in geometry:
        along = np.hypot(x, radius * np.arctan2(y, z))
    else:
        along = radius * np.arctan2(np.hypot(x, y), z) if radius else np.hypot(x, y)
    assert along == pytest.approx(np.full(8, 15), abs=0.8)
    if not radius:
        assert np.abs(np.cross(centres[1:], chords[1:])[:, 2]).max() < 15 * 10.4 * np.sin(0.1)


def test_a_patch_holds_its_rods_and_too_small_a_one_says_so():
    state = build_state(simulation(rods={"a": {"curvature": 0, "count": 10, "patch": 1}}))
    assert 6 < np.hypot(*state.positions[:100].reshape(10, 10, 3).mean(axis=1).T[:2]).max() < 11.5
    with pytest.raises(ValueError, match="widen the patch"):
        build_state(simulation(rods={"a": {"curvature": 0, "count": 30, "patch": 0.3}}))
    with pytest.raises(ValueError, match=r"rod \d+, at .* would cross another"):
        build_state(simulation(rods={"a": {"curvature": 0, "count": 30, "ring": 0.5}}))


@pytest.mark.parametrize(
    "content",
    [
        b"x,y,angle\n1.5,-2,90\n",
        b"\xef\xbb\xbfMy rods\r\n\r\nName;Angle (deg);X;Y\r\nfirst;90;1,5;-2\r\n;;;\r\n",
        "x [nm]\ty [nm]\tangle\n30\t−40\t90°\n".encode("utf-16"),
        b"# x y angle\n  1.5   -2   90\n# done\n",
    ],
)
def test_positions_are_read_as_people_write_them(tmp_path, content):
    (file := tmp_path / "rods.csv").write_bytes(content)
    assert read_positions(file, Laboratory(20)) == ((1.5, -2, 90),)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,2,3\n", "needs a header"),
        ("x,y,angle\n", "and has 0"),
        ("x,y,angle\n1,5,2,5,90\n", "line 2: it has more cells"),
        ("x,y,angle\n1,2,3\n1,,3\n", "line 3: y is missing"),
        ("x,y,angle\n1,nan,3\n", "line 2: write a number"),
        ("x,y,angle\n#1,2,3\n#REF!,2,3\n", "line 3: write a number"),
        ("x (nm),y,angle\n1,2,3\n", "needs protein_length"),
    ],
)
def test_a_bad_file_of_positions_is_refused_by_line(tmp_path, content, message):
    (file := tmp_path / "rods.csv").write_text(content)
    with pytest.raises(ValueError, match=message):
        read_positions(file, Laboratory())


def test_an_umbrella_is_held_pairs_whose_distances_overlap():
    starts = [
        r.simulation.start
        for r in make_plan(BASE | {"rods": {"a": ROD}, "umbrella": UMBRELLA}).runs
    ]
    assert [(start.distance, start.spring) for start in starts] == [(d, 0.16) for d in (5, 10, 15)]
    close = simulation(particles=400, rods={"a": ROD}, start="pair", distance=0.2)
    for seed in range(1, 6):
        rods = build_state(close.model_copy(update={"seed": seed})).positions[:20]
        assert np.linalg.norm(rods[:10].mean(axis=0) - rods[10:].mean(axis=0)) < 3.5


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"tension": "0.05 mN/m"}, "tension: '0.05 mN/m' needs protein_length"),
        ({"protein_length": 20, "tension": "5 nm"}, "not a unit of this quantity, like mN/m"),
        ({"protein_length": 20, "tension": "0,05 mN/m"}, "with a point for decimals"),
        ({"protein_length": "20 kg"}, "protein_length: 'kg' is not a unit"),
        ({"membrane": {"kappa": 70}}, "membrane.kappa: should be less than or equal to 60"),
        ({"membrane": {"kappa": 20, "k_bend": 5}}, "calibrated for the usual k_bend"),
        ({"membrane": {"r_att": 2.5}}, "must be less than r_cut"),
        ({"membrane": {"epsilom": 4}}, "The nearest valid one is 'epsilon'"),
        ({"pressure": 5}, "pressure cannot go with `geometry: flat`"),
        ({"geometry": "tube", "radius": 1, "reduced_volume": 0.96}, "reduced_volume cannot go"),
        ({"geometry": "vesicle", "pressure": 5, "reduced_volume": 0.96}, "leave one of the two"),
        ({"geometry": "vesicle", "reduced_volume": 0.6}, "reduced_volume needs a ramp"),
        ({"geometry": "vesicle", "initial_pressure": 5, "ramp": 1}, "needs a pressure to end at"),
        ({"extension": 3}, "extension needs a ramp"),
        ({"extension": 0, "stages": {"a": {}, "b": {"extension": 3}}}, "extension needs a ramp"),
        ({"stages": {"a": {}, "b": {"extension": 3, "ramp": 1}}}, "and a tether or none"),
        ({"geometry": "tube", "radius": 1, "extension": 0}, "extension cannot go with"),
        ({"inclusions": {"a": {"curvature": 1, "fraction": 1}}, "rods": {"b": ROD}}, "1,620 of"),
        ({"inclusions": {"a": ROD}, "rods": {"a": ROD}}, "both have a kind named 'a'"),
        ({"rods": {"a": ROD | {"ring": 1, "patch": 1}}}, "patch cannot go with ring"),
        ({"rods": {"a": ROD | {"angle": 10}}}, "there is no `ring`"),
        ({"rods": {"a": ROD | {"ring": 5}}}, "is off the membrane"),
        ({"rods": {"a": ROD | {"patch": 1}}, "start": "pair"}, "cannot go with the start 'pair'"),
        ({"rods": {"a": {"curvature": 1, "positions": "none.csv"}}}, "there is no file none.csv"),
        ({"umbrella": UMBRELLA}, "needs exactly two rods"),
        ({"umbrella": UMBRELLA | {"last": 5}, "rods": {"a": ROD}}, "more than half the box"),
        ({"umbrella": UMBRELLA, "stages": {"a": {}}}, "cannot go with start or stages"),
    ],
)
def test_keys_that_cannot_go_together_are_refused(keys, message):
    with pytest.raises(ValueError, match=message):
        simulation(**keys)
