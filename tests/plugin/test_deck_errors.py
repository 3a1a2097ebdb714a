"""Decks that would give another model stop with an error that names the cause."""

from dataclasses import replace

import pytest
from support import oracle
from support.engine import DATA, deck, launch, run, session

RODS = "fix rods all meshless/rod 2 0.4 3 -0.3"
MD = "fix md all meshless/langevin 1 1 1 1"
BARE = """
units lj
atom_style hybrid sphere dipole
lattice sc 0.7
region box block 0 8 0 8 -9 9
region plane block -1 9 -1 9 -0.1 0.1
create_box 1 box
create_atoms 1 region plane
mass 1 1
set group all dipole 0 0 1
pair_style meshless
pair_coeff * * 10 10 0
"""


def edited(old, new, commands=None):
    commands = commands or deck()
    assert old in commands
    return commands.replace(old, new)


PAIR_MISTAKES = {
    "unknown keyword 'epsilom'.*epsilon": deck(pair="epsilom 4"),
    "unknown keyword '3.0'": deck(pair="3.0"),
    "missing value for r_cc": deck(pair="r_cc"),
    "epsilon must be a number": deck(pair="epsilon nan"),
    "epsilon must not be negative": deck(pair="epsilon -1"),
    "soft_core must be 0 or at least 1": deck(pair="soft_core 0.1"),
    "n_cv must be positive": deck(pair="n_cv 0"),
    "r_att .* must be less than r_cut": deck(pair="r_att 2.4"),
    "sigma .* must be less than r_cut": deck(pair="sigma 10"),
    "precision must be mixed or double": deck(pair="precision single"),
    "kernel 'gpu' .*baseline": deck(pair="kernel gpu"),
    "missing value for C_bd": deck(coefficients="* * 10 10"),
    "'3.0' follows": deck(coefficients="* * 10 10 0 3.0"),
    "k_tilt must not be negative": deck(coefficients="* * 10 -10 0"),
    "give pair_coeff 1 2": deck(coefficients="\npair_coeff ".join(f"{n} {n} 9 9 0" for n in "123")),
    "needs special_bonds lj/coul 1 1 1": edited("special_bonds lj/coul 1 1 1", ""),
    "needs special_bonds": edited("lj/coul 1 1 1", "lj/coul 1 1 0.5"),
    "needs units lj": edited("units lj", "units real"),
    "needs run_style verlet": deck() + "run_style respa 2 2",
    "neigh_modify exclude": deck() + "neigh_modify exclude molecule/intra all",
    "attributes mu and torque": edited("hybrid sphere dipole", "dipole", BARE),
    "hybrid sphere dipole": BARE.replace("hybrid sphere dipole", "sphere")
    .replace("mass 1 1", "")
    .replace("set group all dipole 0 0 1", ""),
    "atom 7 has no usable orientation": deck() + "set atom 7 dipole 0 0 0",
    "atom .* has no usable orientation": edited("set group all dipole 0 0 1", "", BARE),
    "at the same position": deck() + "set atom 1*2 x 1 y 1 z 1",
    "same position": deck(pair="precision double") + "set atom 1*2 x 1 y 1 z 1",
    "needs dimension 3": edited("-9 9", "-0.5 0.5", BARE).replace(
        "lattice sc", "dimension 2\nlattice sq"
    ),
    "orientations do not": deck() + "fix md all nve\ntimestep 0.001",
    "update dipole": deck() + "fix md all nve/sphere\ntimestep 0.001",
}
ROD_MISTAKES = {
    "missing value for the atom type": deck(rods="fix rods all meshless/rod"),
    "missing value for the curvature of type 3": deck(rods=RODS.removesuffix("-0.3")),
    "atom type must be a whole number from 1 to 3": deck(rods=RODS + " 4 0.1"),
    "whole number .* not 0.4": deck(rods="fix rods all meshless/rod 0.4 2"),
    "type 2 is given twice": deck(rods=RODS + " 2 0.1"),
    "more than one fix": deck() + "fix more all meshless/rod 2 0.1",
    "type 3 has bonds but no curvature": deck(rods="fix rods all meshless/rod 2 0.4"),
    "rod type 1 but no bond": deck(rods=RODS + " 1 0"),
    "C r_rod = 4 is 0.4": deck(rods="fix rods all meshless/rod 2 4 3 -3"),
    "curvature 1.5 of type 2": edited("2 0.4", "2 v_c") + "variable c equal 0.5*step",
    "variable c does not exist": edited("2 0.4", "2 v_c"),
    "must be equal-style": edited("2 0.4", "2 v_c") + "variable c atom x",
    "unknown keyword 'k_bnd'": deck(rods=RODS + " k_bnd 3"),
    "weighted must be yes or no, not '1.5'": deck(rods=RODS + " weighted 1.5"),
    "is 'convex', but there are no type labels": deck(rods="fix rods all meshless/rod convex 0.4"),
    "type 3 is given twice": deck(rods="fix rods all meshless/rod 2*3 0.4 3 0.1"),
    "needs bond_style zero, not none": edited("bond_style zero\nbond_coeff *", ""),
    "needs angle_style zero, not none": edited("angle_style zero\nangle_coeff *", ""),
    "not harmonic": edited("zero\nbond_coeff *", "harmonic\nbond_coeff * 20 1.15"),
    "needs bonds and angles": BARE + "fix rods all meshless/rod 1 0.4",
    "needs pair_style meshless": deck() + "pair_style zero 3\npair_coeff * *",
    "pair_style meshless, computed": deck() + "pair_modify compute no",
    "angles at atom .* do not match": deck() + "delete_bonds all angle 1 remove",
    "A rod has one type": deck() + "set atom 88 type 1",
    "not in the fix's group": deck(rods="group g type 2\n" + RODS.replace("all", "g")),
}
INTEGRATOR_MISTAKES = {
    "missing value for seed": deck() + MD.removesuffix(" 1"),
    "damp must be positive": deck() + "fix md all meshless/langevin 1 1 0 1",
    "Tstart must not be negative": deck() + "fix md all meshless/langevin -1 1 1 1",
    "variable temperature as Tstart": deck() + "fix md all meshless/langevin 1 v_t 1 1",
    "temperature must not be negative": deck()
    + "variable t equal 1-step\nfix md all meshless/langevin v_t 1 1 1\ntimestep 0.001",
    "seed must be a whole number": deck() + "fix md all meshless/langevin 1 1 1 0",
    "missing value for tension": deck() + MD + " tension",
    "unknown keyword 'iso'.*tension": deck() + MD + " iso 0",
    "variable g does not exist": deck() + MD + " tension v_g",
    "integrates the same atoms": deck() + MD + "\nfix again all nve",
    "must act on group all": deck() + "group g type 1\n" + MD.replace("all", "g") + " tension 0",
    "periodic boundaries in x and y": BARE + "change_box all boundary p s p\n" + MD + " tension 0",
    "orthogonal box": deck() + "change_box all triclinic\n" + MD + " tension 0",
    "multiple fixes change box": deck() + MD + " tension 0\nfix d all deform 1 x scale 2",
    "blew up .* Lower the timestep": deck() + MD + "\ntimestep 0.2",
    "the paper's 50 is 0.5": deck() + MD + " tension 50",
    "Use pre yes": deck() + MD + f'\nrun 10 pre no every 5 "{MD}"',
    "needs atom IDs": edited("lattice", "atom_modify id no\nlattice", BARE) + MD,
}
MISTAKES = PAIR_MISTAKES | ROD_MISTAKES | INTEGRATOR_MISTAKES


@pytest.mark.parametrize("message", MISTAKES)
def test_mistake(message):
    with pytest.raises(Exception, match=message), session(MISTAKES[message] + "\nrun 10"):
        pass


def test_a_branched_rod(tmp_path):
    patch = oracle.sheet(8, [(2, 4, 0.1)])
    patch.types[9] = 2
    patch = replace(patch, chains=[*patch.chains, [1, 9]])
    commands = deck(patch.write(tmp_path / "patch.data"), **patch.deck_words()) + "run 0"
    with pytest.raises(Exception, match="atom 2 has 3 bonds"), session(commands):
        pass


def test_an_angle_that_joins_the_wrong_atoms(tmp_path):
    text = (DATA / "sheet.data").read_text().replace("1 1 114 88 57", "1 1 114 88 109")
    (tmp_path / "wrong.data").write_text(text)
    with (
        pytest.raises(Exception, match="angles at atom 88"),
        session(deck(tmp_path / "wrong.data") + "run 0"),
    ):
        pass


@pytest.mark.parametrize("message", ["A rod has one type", "atom 7 has no usable orientation"])
def test_a_mistake_on_one_rank_stops_all(tmp_path, message):
    process = launch(tmp_path, MISTAKES[message] + "\nrun 10", ranks=2)
    assert process.returncode != 0
    assert message in process.stdout


@pytest.mark.parametrize(
    ("commands", "warning"),
    [
        (deck(rods=""), "no fix meshless/rod"),
        (BARE + "fix md all nph/sphere x 0 0 5 y 0 0 5 ptemp 1 update dipole", "false tension"),
    ],
    ids=["rods", "nph"],
)
def test_likely_mistakes_get_a_warning(tmp_path, commands, warning):
    assert warning in run(tmp_path, commands + "\nrun 0")


def test_a_sound_deck_gets_no_warning(tmp_path):
    log = run(tmp_path, BARE + MD + " tension 0.5\nrun 10")
    assert "WARNING" not in log.split("pair_style")[1]
