"""The styles together with the rest of LAMMPS: hybrids, repeated runs, several instances."""

from dataclasses import replace

import numpy as np
import pytest
from support import oracle
from support.engine import RODS, assert_close, deck, evaluate, read_state, recording, session

EXACT = deck(pair="precision double")
MD = "fix md all meshless/langevin 1 1 1 7 tension 0.5\ntimestep 0.002\n"
MORSE = "morse 0.3 2 1.3"


def positions(lmp):
    """Unwrapped, since atoms are put back into the box at different steps."""
    low, high, *_ = lmp.extract_box()
    x, image = (np.reshape(lmp.gather_atoms(*key, 3), (-1, 3)) for key in [("x", 1), ("image", 0)])
    return x + image * np.subtract(high, low)


@pytest.mark.parametrize("newton", ["on", "off"])
def test_hybrid_overlay_adds_up(tmp_path, newton):
    base = deck(before=f"newton {newton}", pair="precision double")
    both = "pair_style hybrid/overlay morse 4 meshless precision double\n"
    both += f"pair_coeff * * meshless 10 10 0\npair_coeff * * {MORSE}\n"
    alone = "unfix rods\npair_style morse 4\npair_coeff * * 0.3 2 1.3\n"
    total, ours, other = (evaluate(tmp_path, base + more) for more in (both, "", alone))
    for name in "energy", "force", "torque", "virial", "atom_energy":
        assert_close(getattr(total, name), getattr(ours, name) + getattr(other, name), 1e-10)


@pytest.mark.parametrize("keywords", ["precision double", ""])
def test_hybrid_leaves_other_styles_types_alone(compute, keywords):
    patch = oracle.sheet(8, roughness=0.1)
    guests = np.arange(64) >= 56
    with_guests = replace(patch, types=np.where(guests, 3, 1), t=patch.t * ~guests[:, None])
    hybrid = f"pair_style hybrid meshless {keywords} zero 3\n"
    hybrid += "pair_coeff * * meshless 10 10 0\npair_coeff * 3 zero\n"
    state = compute(with_guests, after=hybrid)
    without = compute(replace(patch, x=patch.x[:56], t=patch.t[:56], types=patch.types[:56]))
    assert state.energy == pytest.approx(without.energy, rel=1e-5)
    assert_close(state.force, np.vstack([without.force, np.zeros((8, 3))]), 1e-4)


@pytest.mark.parametrize(
    "runs",
    [
        "run 30\nrun 30",
        "run 30 post no\nrun 15 pre no post no\nrun 15 pre no",
        'run 60 every 20 "print pause"',
        "run 30\nunfix rods\n" + RODS + "\nrun 30",
        "run 30\nminimize 0 0 0 0\nreset_timestep 30\nrun 30",
    ],
)
def test_a_run_in_pieces_is_the_same_run(runs):
    with session(EXACT + MD + "run 60") as whole, session(EXACT + MD + runs) as pieces:
        assert_close(positions(pieces), positions(whole), 1e-9)


@pytest.mark.parametrize(
    "change",
    [MD, "unfix md", "unfix rods", RODS.replace("0.4", "0.2"), "pair_coeff * * 5 5 0"],
    ids=["integrator", "no integrator", "no rods", "rods", "pair"],
)
def test_a_changed_style_is_set_up_even_with_pre_no(change):
    commands = f"{EXACT}{MD}run 10\n{change}\nprint $(pe)\nrun 10"
    with session(commands) as careful, session(commands + " pre no") as hasty:
        assert np.array_equal(positions(hasty), positions(careful))


def test_the_same_deck_gives_the_same_bits():
    with session(deck() + MD + "run 300") as one, session(deck() + MD + "run 300") as two:
        assert np.array_equal(positions(one), positions(two))


def test_two_ranks_follow_one(tmp_path):
    one, two = (evaluate(tmp_path, EXACT + MD, ranks, steps=100) for ranks in (1, 2))
    assert_close(two.x, one.x, 1e-8)
    assert_close(two.box, one.box, 1e-8)


def test_tiled_load_balancing(tmp_path):
    tiled = "comm_style tiled\nfix shares all balance 20 0.9 rcb\n"
    balanced = evaluate(tmp_path, EXACT + tiled + MD, ranks=2, steps=60)
    assert_close(balanced.x, evaluate(tmp_path, EXACT + MD, steps=60).x, 1e-8)


def test_instances_in_one_process_are_independent():
    with session(deck() + MD + "run 40") as alone:
        expected = positions(alone)
    with session(deck() + MD + "run 20") as first:
        with session(deck(pair="epsilon 3 kernel baseline") + MD + "run 20") as second:
            second.command("clear")
        first.command("run 20 pre no")
        assert np.array_equal(positions(first), expected)


def test_clear_forgets_the_settings(tmp_path):
    cleared = evaluate(tmp_path, deck(pair="epsilon 3") + MD + "run 5\nclear\n" + deck())
    assert cleared.energy == evaluate(tmp_path, deck()).energy


def test_fixes_that_act_on_the_total_force_see_the_rods(tmp_path):
    state = evaluate(tmp_path, deck(rods="fix hold all setforce 0 NULL NULL\n" + RODS))
    assert not state.force[:, 0].any()


def test_the_rods_energy_can_be_read_and_left_out():
    with session(EXACT + "variable rods equal f_rods\nrun 0") as lmp:
        total, rods = lmp.get_thermo("pe"), lmp.extract_variable("rods")
        lmp.commands_string("fix_modify rods energy no\nrun 0")
        assert rods > 100
        assert lmp.get_thermo("pe") == pytest.approx(total - rods)


def test_the_tension_is_reported_in_a_fixed_box_too(tmp_path):
    commands = EXACT + "fix md all meshless/langevin 2 2 1 7\nthermo_style custom step f_md[3] "
    with session(commands + "pxx pyy vol\nrun 0") as lmp:
        state = evaluate(tmp_path, EXACT)
        expected = -(144 * 2 + state.virial[:2].mean()) / state.box[:2].prod()
        assert lmp.last_thermo()["f_md[3]"] == pytest.approx(expected)


def test_an_empty_box_runs():
    empty = "group everything type 1 2 3\ndelete_atoms group everything bond yes\n"
    with session(deck() + empty + "fix md all meshless/langevin 1 1 1 7\nrun 5") as lmp:
        assert lmp.get_thermo("pe") == 0


def test_a_box_narrower_than_the_cutoff(compute):
    patch = oracle.sheet(2, roughness=0.1)
    small, repeated = compute(patch), compute(patch, after="replicate 4 4 1\n")
    assert 16 * small.energy == pytest.approx(repeated.energy, rel=1e-5)
    assert_close(small.force, repeated.force[:4], 1e-4)


@pytest.mark.parametrize("newton", ["on", "off"])
def test_per_atom_sums_with_a_rank_of_ghosts_alone_and_after_growth(tmp_path, newton):
    before = f"newton {newton}\nprocessors 1 1 2"
    # The cut between the ranks lies just above the sheet.
    lower = "displace_atoms all move 0 0 $((zlo+zhi)/2-0.2-bound(all,zmax))\n"
    grown = recording(tmp_path / "small") + "replicate 9 9 1\n"
    large = evaluate(tmp_path, deck(before=before) + lower + grown, ranks=2)
    small = read_state(tmp_path / "small")
    assert large.energy == pytest.approx(81 * small.energy, rel=1e-5)
    for state in small, large:
        assert state.atom_energy.sum() == pytest.approx(state.energy, rel=1e-5)
        assert_close(state.atom_virial.sum(axis=0), state.virial, 1e-4)
