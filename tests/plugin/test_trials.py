"""The attraction and binding beside the commands that evaluate trial states or read dumps."""

import re
from contextlib import chdir

import pytest
from scipy.special import expit
from support.engine import run, session

SHEET = """atom_style hybrid sphere dipole
atom_modify map array
lattice sc $(1.11^-3) origin 0.5 0.5 0
region box block 0 12 0 12 -8 12
region plane block 0 12 0 12 -0.1 0.1
create_box 3 box
create_atoms 1 region plane
mass * 1
set group all diameter 1 density $(6/PI) dipole 0 0 1
pair_style meshless precision double
pair_coeff * * 10 10 0
neighbor 1.2 bin
set type 1 type/ratio 2 0.25 7
thermo_modify norm no
"""
MD = "fix md all meshless/langevin 1 1 1 7\ntimestep 0.005\n"
OURS = "fix wells all meshless/attract 2 2 1.0\n"
STOCK = """pair_style hybrid/overlay meshless precision double cosine/squared 1.9
pair_coeff * * meshless 10 10 0
pair_coeff * * cosine/squared 0 1.3 1.9
pair_coeff 2 2 cosine/squared 1.0 1.3 1.9
"""
SQUARES = "compute sum all reduce sumsq f_f[1]\nthermo_style custom pe c_sum\nthermo 5\n"
SWAP = "fix f all atom/swap 1 20 3 1.0 ke no types 1 {}\n"


def value(folder, commands, formula, ranks=1):
    with chdir(folder):
        log = run(folder, f'{commands}\nprint "found $({formula}:%.12g)"', ranks)
    return float(re.findall(r"^found (\S+)$", log, re.MULTILINE)[-1])


@pytest.mark.parametrize(
    ("commands", "formula", "ranks"),
    [
        (SWAP.format(2) + "run 30", "pe", 1),
        (SWAP.format(2) + "run 30", "pe", 2),
        (f"{MD}fix f all numdiff 5 1e-5\n{SQUARES}run 5", "c_sum", 1),
        (
            f"{MD}run 50\ncompute f all fep/ta 1 xy 1.01\nthermo_style custom c_f[1]\nrun 0",
            "c_f[1]",
            1,
        ),
        (
            f"{MD}neigh_modify check no\nvariable t atom 1+(id%3==0)\n"
            "fix f all set 3 1 group all type v_t\nrun 5",
            "pe",
            1,
        ),
    ],
    ids=["swap", "swap on two ranks", "numdiff", "fep/ta", "set"],
)
def test_the_attraction_counts_as_a_pair_style_would(tmp_path, commands, formula, ranks):
    ours, stock, without = (
        value(tmp_path, SHEET + wells + commands, formula, ranks) for wells in (OURS, STOCK, "")
    )
    assert ours == pytest.approx(stock, rel=1e-6)
    assert ours != pytest.approx(without, rel=1e-4)


def test_the_attraction_is_in_the_dynamical_matrix_and_in_sgcmc(tmp_path):
    matrices = []
    for wells in OURS, STOCK:
        with chdir(tmp_path), session(f"{SHEET}{wells}{MD}run 50") as lmp:
            lmp.commands_string("group two type 2\ndynamical_matrix two regular 1e-5 file matrix")
        matrices.append([float(word) for word in (tmp_path / "matrix").read_text().split()])
    assert matrices[0] == pytest.approx(matrices[1], abs=1e-3)
    # A well this deep turns nearly every particle into type 2, and without it a third are.
    counted = "fix f all sgcmc 1 0.5 1.0 0 0 randseed 5\ncompute n all count/type atom\n"
    counted += "thermo_style custom c_n[2]\nrun 12"
    deep = OURS.replace("1.0", "2.0")
    with_well, without = (
        value(tmp_path, SHEET + wells + counted, "c_n[2]") for wells in (deep, "")
    )
    assert with_well > 0.8 * 144 > 0.5 * 144 > without


def test_without_our_pair_style_the_attraction_acts_and_refuses_swaps(tmp_path):
    alone = f"{SHEET}set group all type 2\npair_style zero 2\npair_coeff * *\n{OURS}"
    # Each particle of the square lattice has four neighbours in the well, and four on its slope.
    assert value(tmp_path, alone + "run 0", "pe") < -2 * 144
    with pytest.raises(Exception, match="counts its energy only beside pair_style meshless"):
        run(tmp_path, alone + SWAP.format(2) + "run 1")


@pytest.mark.parametrize("other", [SWAP.format(3), "fix f few numdiff 1 1e-5\nthermo 1\n"])
def test_binding_acts_once_on_each_step_and_keeps_its_isotherm(tmp_path, other):
    commands = SHEET.replace("ratio 2", "ratio 3") + "group few id 1:2\n"
    commands += f"fix bind all meshless/bind 1 1 2 -1 1 42\n{other}"
    commands += "fix mean all ave/time 1 250 300 f_bind[1]\nrun 300"
    with session(commands) as lmp:
        assert lmp.eval("f_mean") / 108 == pytest.approx(expit(-1), abs=0.015)
        assert lmp.eval("f_bind[2]") == pytest.approx(108 * 300, rel=0.02)


def test_binding_rests_outside_the_steps_of_a_run(tmp_path):
    commands = f"{SHEET}fix bind all meshless/bind 1 1 2 5 1 42\ngroup one id 1\nrun 0\n"
    commands += "dynamical_matrix one regular 1e-5 file matrix\nminimize 0 0 3 10\nrun 0"
    assert value(tmp_path, commands, "f_bind[2]") == 0


def test_binding_needs_no_masses_by_type(tmp_path):
    commands = SHEET.replace("mass * 1", "mass 1 1") + MD
    assert value(tmp_path, f"{commands}fix b all meshless/bind 8 1 2 0 1 42\nrun 16", "f_b[2]") > 0


@pytest.mark.parametrize("before_pair_style", [False, True])
def test_semi_grand_swaps_are_refused_and_do_not_crash(tmp_path, before_pair_style):
    swap = "fix f all atom/swap 20 10 5 1.0 semi-grand on types 1 2 mu 0 1.0\n"
    commands = (
        SHEET.replace("pair_style", swap + "pair_style") if before_pair_style else SHEET + swap
    )
    with pytest.raises(Exception, match="crashes LAMMPS with semi-grand yes"):
        run(tmp_path, commands + "run 1")


@pytest.mark.parametrize("ranks", [1, 2])
def test_rerun_and_read_dump_follow_the_types_through_the_charges(tmp_path, ranks):
    start = f"{SHEET}pair_coeff 1*2 2 10 10 0.3\n{OURS.replace('2 2', '3 3')}"
    bound = f"{start}{MD}fix b all meshless/bind 10 1 2 3 1 5\n"
    bound += "dump d all custom 100 f.dump id type x y z mux muy muz\n"
    energy = value(tmp_path, f"{bound}dump_modify d format float %.12g\nrun 100", "pe")
    words = "x y z vx vy vz q label vx mux label vy muy label vz muz label q type"
    assert value(tmp_path, f"{start}rerun f.dump dump {words}", "pe", ranks) == pytest.approx(
        energy
    )
    assert "does not follow the types" not in (tmp_path / "log.lammps").read_text()

    read = (
        f"{start}read_dump f.dump 100 {words}\nvariable q atom q\nset group all type v_q charge 0\n"
    )
    read += "".join(f"variable t{axis} atom v{axis}\n" for axis in "xyz")
    read += "set group all dipole v_tx v_ty v_tz\nrun 0"
    assert value(tmp_path, read, "pe", ranks) == pytest.approx(energy)

    plain = words.replace(" q label", " label").removesuffix(" label q type")
    assert value(tmp_path, f"{start}rerun f.dump dump {plain}", "pe", ranks) != pytest.approx(
        energy
    )
    assert (tmp_path / "log.lammps").read_text().count("does not follow the types") == 1
