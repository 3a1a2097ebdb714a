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
    "fix tfmc": [Refused("fix f all tfmc 0.01 1 1", "integrates the same atoms")],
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
