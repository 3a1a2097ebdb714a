"""Each row of docs/lammps/commands.md. What a command must do is taken from LAMMPS's manual."""

import re
from contextlib import chdir
from typing import NamedTuple

import pytest
from support.engine import RODS, deck, run, session
from support.manual import page

MD = "fix md all meshless/langevin 1 1 1 9"
PINNED = "group held id 5\nvelocity held set 0 0 0\nvariable x0 equal $(x[5])\n"
PINNED += "variable y0 equal $(y[5])\nvariable z0 equal $(z[5])\n"
MOVED = "abs(x[5]-v_x0)+abs(y[5]-v_y0)+abs(z[5]-v_z0)"
FROZEN = "fix md all meshless/langevin 1 1 inf 9\n"
FRAMES = """dump frames all custom 100 frames.dump id x y z mux muy muz
dump_modify frames format float %.12g
run 100
variable then equal $(pe)
run 300
undump frames
unfix md
"""
ORIENTED = "x y z vx vy vz label vx mux label vy muy label vz muz"
BALANCE = """timestep 0.001
thermo_style custom step pe ecouple
thermo_modify norm no
variable total equal "pe + 216*f_md[1] + 144*f_md[2] + ecouple"
run 0
variable start equal $(v_total)
run 1500
"""


class Works(NamedTuple):
    commands: str
    formula: str
    expected: float = 0
    within: float = 1e-9


class Warns(NamedTuple):
    commands: str
    message: str


class Refused(NamedTuple):
    commands: str
    message: str


def adapted(change, same_as):
    return Works(
        f"""variable new equal 4+step
fix change all adapt 1 pair meshless {change} v_new
run 3
variable adapted equal $(pe)
unfix change
{same_as}
run 0""",
        "pe/v_adapted",
        1,
        1e-6,
    )


def like_before(commands):
    return Works(f"run 0\nvariable e equal $(pe)\n{commands}\nrun 0", "pe/v_e", 1, 1e-6)


DOUBLE = "pair_style meshless precision double\n"
TURNED = "compute t all property/atom mux\ncompute turned all reduce sumsq c_t\n"


def leaves_the_run_alone(commands, output):
    """Some steps end where they do without a command that evaluates trial states."""
    steps = f"{DOUBLE}{RODS}\n{MD}\n{TURNED}thermo 1\nthermo_style custom pe c_turned"
    again = "clear\nread_restart before\nbond_coeff *\nangle_coeff *\n"
    return Works(
        f"write_restart before\n{again}{steps}\nrun 5\nvariable plain equal $(pe+c_turned)\n"
        f"{again}{commands}\n{steps} {output}\nrun 5",
        "(pe+c_turned)/v_plain",
        1,
    )


def as_if_set_up_anew(commands):
    """The energy of the last step is the one that a new run finds."""
    return Works(f"{commands}\nvariable e equal $(pe)\nunfix f\nrun 0", "pe/v_e", 1, 1e-6)


INCLUSIONS = """group rods type 2 3
delete_bonds all multi remove
unfix rods
set group rods type 1 mol 0
set type 1 type/ratio 2 0.3 7
pair_coeff 1*2 2 10 10 0.3
"""
TO_LIPIDS = "variable one atom 1\nfix f all set 3 1 type 2 type v_one\nrun 4"
FEP = "variable d equal 1\ncompute f all fep 1 pair meshless k_bend 2 2 v_d"


def mean(formula, commands, expected, within):
    average = f'variable now equal "{formula}"\nfix mean all ave/time 5 300 2000 v_now\nrun 2000'
    return Works(f"{commands}\n{average}", "f_mean", expected, within)


CASES = {
    "fix setforce": [
        Works(PINNED + "fix pin held setforce 0 0 0\nrun 200", MOVED, within=1e-12),
        Works(
            PINNED + f"unfix md\nfix pin held setforce 0 0 0\n{MD}\nrun 200", MOVED, within=1e-12
        ),
        Works(PINNED + "fix pin held setforce 0 0 2\nrun 20", "z[5]-v_z0", 0.2**2),
        # Atoms that are held in z keep the temperature in x and y, and in their rotation.
        mean(
            "f_md[1]", "velocity all set NULL NULL 0\nfix z all setforce NULL NULL 0", 2 / 3, 0.04
        ),
        mean("f_md[2]", "fix free all setforce NULL NULL NULL", 1, 0.06),
    ],
    "fix freeze": [
        Works(
            PINNED + "set group held omega 0 0 0\ncompute t held property/atom mux\n"
            "compute mux held reduce sum c_t\nthermo_style custom c_mux\nrun 0\n"
            "variable t0 equal $(c_mux)\nfix pin held freeze\nrun 200",
            MOVED + "+abs(c_mux-v_t0)",
        )
    ],
    "fix planeforce": [Works(PINNED + "fix f held planeforce 1 0 0\nrun 200", "x[5]-v_x0")],
    "fix lineforce": [
        Works(PINNED + "fix f held lineforce 1 0 1\nrun 200", "x[5]-v_x0-z[5]+v_z0+y[5]-v_y0")
    ],
    "fix aveforce": [
        Works(
            "group two id 5 6\nvelocity two set 0 0 0\nvariable gap equal $(z[5]-z[6])\n"
            "fix f two aveforce 0 0 0\nrun 200",
            "z[5]-z[6]-v_gap",
        )
    ],
    "fix flow/gauss": [
        Works(
            "velocity all zero linear\nfix f all flow/gauss 1 0 0\nrun 200", "vcm(all,x)", 0, 1e-6
        )
    ],
    "fix addforce": [
        Works(
            FROZEN + "velocity all zero linear\nfix f all addforce 0 0 3\nrun 50",
            "vcm(all,z)",
            1.5,
            1e-4,
        )
    ],
    "fix viscous": [mean("f_md[1]", "fix f all viscous 1", 1 / 2, 0.05)],
    "fix spring": [mean("xcm(all,z)", "fix f all spring tether 500 NULL NULL 12 0", 12, 0.1)],
    "fix wall/reflect": [
        Works(
            "change_box all boundary p p f\nfix f all addforce 0 0 2\n"
            "fix w all wall/reflect zhi $(bound(all,zmax)+0.1)\n"
            "variable top equal $(bound(all,zmax)+0.1)\nrun 200",
            "bound(all,zmax)<=v_top",
            1,
        )
    ],
    "fix momentum": [Works("fix f all momentum 1 linear 1 1 1\nrun 50", "vcm(all,z)")],
    "fix recenter": [Works("fix f all recenter NULL NULL 9\nrun 50", "xcm(all,z)", 9)],
    "fix move": [
        Works(
            PINNED + "group rest subtract all held\nunfix md\n"
            f"{MD.replace('all', 'rest')}\nfix f held move linear 0 0 0.1\nrun 100",
            "z[5]-v_z0",
            0.1,
        ),
        Refused(PINNED + "fix f held move linear 0 0 0", "integrates the same atoms"),
    ],
    "fix nve": [Refused("fix f all nve", "integrates the same atoms")],
    "fix rigid": [Refused("group rod molecule 1\nfix f rod rigid single", "integrates the same")],
    "fix tfmc": [
        Refused("fix f all tfmc 0.01 1 1", "integrates the same atoms"),
        Refused("unfix md\nfix f all tfmc 0.01 1 1\nrun 5", "orientations"),
    ],
    "fix shake": [Refused("fix f all shake 1e-4 10 0 t 1", "plain Verlet step.*fix restrain")],
    "fix langevin": [Warns("fix f all langevin 1 1 1 1", "second thermostat")],
    "fix temp/rescale": [
        Warns("fix f all temp/rescale 1 1 1 0 1", "second thermostat"),
        Works(FROZEN + "fix f all temp/rescale 1 0.5 0.5 0 1\nrun 5", "temp", 0.5),
    ],
    "fix npt/sphere": [
        Warns("unfix md\nfix f all nph/sphere x 0 0 99 update dipole", "false tension")
    ],
    "fix deform": [
        Works("fix f all deform 1 x final 0 14\nrun 100", "lx", 14),
        Refused(f"{MD} tension 0\nfix f all deform 1 x scale 2", "multiple fixes change box"),
    ],
    "fix adapt": [
        adapted("k_bend * *", "pair_coeff * * 7 10 0"),
        adapted("k_tilt 1 2*3", "pair_coeff * * 10 10 0\npair_coeff 1 2*3 10 7 0"),
        adapted("epsilon * *", "pair_style meshless epsilon 7"),
        Works(
            "variable new equal 0.1\nfix change all adapt 1 pair meshless c_bd 1 1 v_new\nrun 3\n"
            "variable e equal $(pe)\nunfix change\npair_coeff 1 1 10 10 0.1\nrun 0",
            "pe/v_e",
            1,
            1e-6,
        ),
    ],
    "fix numdiff": [
        Works(
            "pair_style meshless precision double\ngroup rod molecule 1\n"
            "fix f rod numdiff 1 1e-5\nvariable miss atom abs(f_f[3]-fz)\n"
            "compute miss rod reduce max v_miss\nthermo_style custom c_miss\nrun 0",
            "c_miss",
            0,
            1e-3,
        )
    ],
    "compute fep": [
        Works(
            f"{DOUBLE}{FEP}\nthermo_style custom pe c_f[1]\nthermo_modify norm no\nrun 0\n"
            "variable foreseen equal $(pe+c_f[1])\npair_coeff 2 2 11 10 0\nrun 0",
            "pe/v_foreseen",
            1,
        ),
        leaves_the_run_alone(FEP, "c_f[1]"),
    ],
    "compute fep/ta": [
        Works(
            f"{DOUBLE}compute f all fep/ta 1 xy 1.002\nthermo_style custom pe c_f[1]\n"
            "thermo_modify norm no\nrun 0\nvariable foreseen equal $(pe+c_f[1])\n"
            "variable s equal sqrt(1.002)\n"
            "change_box all x scale $s y scale $s z scale $(1/1.002) remap\nrun 0",
            "pe/v_foreseen",
            1,
        ),
        leaves_the_run_alone("compute f all fep/ta 1 xy 1.002", "c_f[1]"),
    ],
    "fix numdiff/virial": [
        Works(
            f"{DOUBLE}fix f all numdiff/virial 1 1e-6\ncompute w all pressure NULL virial\n"
            "thermo_style custom pe c_w[1] f_f[1]\nthermo 1\nrun 2",
            "f_f[1]/c_w[1]",
            1,
            1e-3,
        ),
        leaves_the_run_alone("fix f all numdiff/virial 1 1e-6", "f_f[1]"),
        leaves_the_run_alone(
            "compute w all pressure NULL virial\ncompute f all born/matrix numdiff 1e-5 w", "c_f[1]"
        ),
    ],
    "fix atom/swap": [
        as_if_set_up_anew(INCLUSIONS + "fix f all atom/swap 1 5 3 1.0 types 1 2\nrun 20"),
        as_if_set_up_anew(INCLUSIONS + "fix f all sgcmc 2 0.1 1.0 0.5 0\nrun 5"),
        Refused("fix f all atom/swap 1 50 3 1e3 types 1 2\nrun 5", "A rod has one type"),
        Refused("fix f all atom/swap 1 5 3 1 semi-grand yes types 1 2 mu 0 1", "semi-grand yes"),
    ],
    "fix set": [
        as_if_set_up_anew(f"{INCLUSIONS}neigh_modify check no\n{TO_LIPIDS}"),
        Warns(INCLUSIONS + TO_LIPIDS, "ghost atoms keep the old ones"),
        Refused(TO_LIPIDS, "type 1 has bonds but no curvature"),
    ],
    "fix bond/break": [Refused("fix f all bond/break 2 1 0.5\nrun 4", "no bond")],
    "fix evaporate": [
        as_if_set_up_anew(
            "group lipids type 1\nregion anywhere block INF INF INF INF INF INF\n"
            "fix f lipids evaporate 2 1 anywhere 5\nrun 6"
        )
    ],
    "fix deposit": [
        Refused(
            "region above block 1 2 1 2 $(zhi-2) $(zhi-1)\n"
            "fix f all deposit 1 1 1 5 region above\nrun 2",
            "orientation",
        )
    ],
    "fix gcmc": [
        Refused("fix f all gcmc 1 1 0 1 5 1.0 -8 0.1 full_energy", "without an orientation"),
        Refused("fix f all widom 1 1 1 5 1.0 full_energy", "without an orientation"),
    ],
    "fix hmc": [Refused("unfix md\nfix f all hmc 5 1 1.0", "energy of rotation")],
    "fix ti/spring": [Refused("fix f all ti/spring 1 5 5", "scales forces and not torques")],
    "compute pe/tally": [Refused("compute c all pe/tally all", "energy for each pair")],
    "comm_modify group": [
        Refused(
            "group few id 1:9\natom_modify first few\ncomm_modify group few", "comm_modify group"
        )
    ],
    "change_box": [
        like_before("change_box all z delta -3 5"),
        like_before("change_box all boundary p p s"),
        like_before("change_box all triclinic"),
        Works(
            "run 0\nvariable l equal $(lx)\nchange_box all x scale 1.01 remap\nrun 0",
            "lx/v_l",
            1.01,
        ),
    ],
    "write_data": [like_before("write_data copy"), like_before("write_restart copy")],
    "variable": [
        mean(
            "f_md[1]",
            "variable t equal 0.5*(1+(step<0))\nfix md all meshless/langevin v_t 1 0.3 9",
            0.5,
            0.03,
        )
    ],
    "ecouple": [
        # Cooling takes a few hundred kT out of the system.
        Works("fix md all meshless/langevin 0.2 0.2 0.3 9\n" + BALANCE, "v_total-v_start", 0, 1),
        Works(f"{MD} tension 4\n" + BALANCE, "v_total-v_start", 0, 1),
        Works(
            "fix md all meshless/langevin 0.2 0.2 0.3 9\nfix f all setforce NULL NULL NULL\n"
            + BALANCE,
            "v_total-v_start",
            0,
            2,
        ),
    ],
    "labelmap": [
        like_before(
            "labelmap atom 1 lipid 2 convex 3 concave\npair_coeff lipid lipid 10 10 0 cross convex "
            "10 10 0 cross 2*3 10 10 0\n" + RODS.replace("2 0.4 3", "convex 0.4 concave")
        ),
        like_before(RODS.replace("2 0.4 3", "2*2 0.4 3*")),
    ],
    "rerun": [
        Refused(FRAMES + "rerun frames.dump dump x y z", "rerun reads no orientations"),
        Warns(
            f"{INCLUSIONS}{FRAMES}rerun frames.dump dump {ORIENTED}", "does not follow the types"
        ),
        Works(
            FRAMES + f"rerun frames.dump first 100 last 100 dump {ORIENTED}", "pe/v_then", 1, 1e-6
        ),
    ],
    "read_dump": [
        Warns(FRAMES + "read_dump frames.dump 100 x y z", "old orientations"),
        Works(
            FRAMES
            + f"read_dump frames.dump 100 {ORIENTED}\n"
            + "".join(f"variable {axis} atom v{axis}\n" for axis in "xyz")
            + "set group all dipole v_x v_y v_z\nrun 0",
            "pe/v_then",
            1,
            1e-6,
        ),
    ],
    "displace_atoms": [
        like_before("displace_atoms all move 3 4 5"),
        Warns("run 5\ndisplace_atoms all random 0.05 0.05 0 1", "old orientations"),
        *(
            Warns(f"run 5\ndisplace_atoms all rotate 5 5 5 {axis} 180", "old orientations")
            for axis in ("0 0 1", "1 0 0")
        ),
    ],
    "replicate": [
        Works("run 0\nvariable e equal $(pe)\nreplicate 2 1 1\nrun 0", "pe/v_e", 2, 1e-6)
    ],
    "minimize": [Works("run 0\nvariable e equal $(pe)\nminimize 0 0 20 99\nrun 0", "pe<v_e-50", 1)],
    "run_style respa": [Refused("run_style respa 2 2", "needs run_style verlet")],
    "neigh_modify exclude": [Refused("neigh_modify exclude type 1 2", "neigh_modify exclude")],
    "compute group/group": [Refused("compute c all group/group all", "does not support")],
}


@pytest.fixture(scope="module")
def start(tmp_path_factory):
    folder = tmp_path_factory.mktemp("relaxed")
    relax = (
        f'{MD}\ntimestep 0.001\nrun 3000\ntimestep 0.01\nrun 500\nwrite_data "{folder}/d" nocoeff'
    )
    run(folder, deck() + relax)
    return f"{deck(folder / 'd')}{MD}\ntimestep 0.01\n"


@pytest.mark.parametrize(
    "case",
    [pytest.param(c, id=f"{name}-{n}") for name in CASES for n, c in enumerate(CASES[name])],
)
def test_command(start, tmp_path, case):
    with chdir(tmp_path):
        if isinstance(case, Refused):
            with pytest.raises(Exception, match=case.message):
                run(tmp_path, f"{start}{case.commands}\nrun 1")
        elif isinstance(case, Warns):
            assert re.search(
                f"WARNING.*{case.message}", run(tmp_path, f"{start}{case.commands}\nrun 1")
            )
        else:
            with session(start + case.commands, log="log") as lmp:
                assert lmp.eval(case.formula) == pytest.approx(case.expected, abs=case.within)
            assert not re.search("WARNING.*meshless", (tmp_path / "log").read_text())


def test_the_page_lists_these_commands_with_their_outcomes():
    rows = re.findall(r"^\| `([^`]+)`[^|]*\| ([^|]+) \|", page("lammps/commands.md"), re.MULTILINE)
    listed = {name: set(outcomes.split(", ")) for name, outcomes in rows}
    assert listed == {
        name: {type(case).__name__.lower() for case in cases} for name, cases in CASES.items()
    }


def test_the_dynamical_matrix_has_the_rods_stiffness(start, tmp_path):
    with chdir(tmp_path), session(f"{start}{DOUBLE}run 0") as lmp:
        atom = 1 + list(lmp.gather_atoms("type", 0, 1)).index(2)
        lmp.commands_string(f"group one id {atom}\ndynamical_matrix one regular 1e-5 file matrix")
        forces = []
        for shift in 1e-5, -2e-5:
            lmp.commands_string(f"displace_atoms one move {shift} 0 0\nrun 0")
            forces.append(lmp.eval(f"fx[{atom}]"))
    stiffness = float((tmp_path / "matrix").read_text().split()[0])
    assert stiffness == pytest.approx((forces[1] - forces[0]) / 2e-5, rel=1e-4)


@pytest.mark.parametrize(
    ("commands", "warning"),
    [
        ("", None),
        ("variable q equal 200\nfix heater all heat 1 v_q", r"stay \d+% warmer"),
        (f"{MD} tension 0\nfix cooler all viscous 2", r"stay \d+% colder.*piston"),
    ],
)
def test_a_temperature_that_stays_off_gets_one_warning(start, tmp_path, commands, warning):
    log = run(tmp_path, f"{start}{commands}\nrun 4000")
    found = re.findall("WARNING.*meshless.*", log)
    assert len(found) == bool(warning)
    assert all(re.search(warning, line) for line in found)
