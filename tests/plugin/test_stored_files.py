"""Restart and data files bring back the whole model."""

import re
import struct

import numpy as np
import pytest
from support.engine import DATA, RODS, assert_close, deck, evaluate, run, session

PAIR = "epsilon 4.5 r_cc 2.9 n_cv 5 precision double"
COEFFICIENTS = "* * 10 10 0\npair_coeff 1 2 7 12 0.1\npair_coeff 2 3 3 4 -0.2\npair_coeff 3 3 9 8 0"
UNUSUAL = deck(pair=PAIR, coefficients=COEFFICIENTS)
MD = "fix md all meshless/langevin 1 1 1 7 tension 0.5\ntimestep 0.002\n"

# Written by `UNUSUAL + MD + "run 40"`. Each released format keeps its file here for good.
RELEASED = [DATA / f"format-{number}.restart" for number in (1, 2, 3)]


def resume(path):
    return f'read_restart "{path}"\n{RODS}\n{MD}'


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    return evaluate(tmp_path_factory.mktemp("unbroken"), UNUSUAL + MD, steps=80)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_restart_continues_the_trajectory_and_the_piston(tmp_path, unbroken, ranks):
    run(tmp_path, UNUSUAL + MD + f'run 40\nwrite_restart "{tmp_path}/half.restart"')
    resumed = evaluate(tmp_path, resume(tmp_path / "half.restart"), ranks, steps=40)
    for name in "x", "v", "t", "omega", "box", "energy":
        assert_close(getattr(resumed, name), getattr(unbroken, name), 1e-9)


def test_a_restart_file_keeps_the_soft_core(tmp_path):
    path = tmp_path / "soft.restart"
    run(tmp_path, deck(pair="soft_core 7") + f'write_restart "{path}"')
    assert "soft_core 7" in run(tmp_path, resume(path) + "run 0")


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.name)
def test_released_restart_formats_still_open(tmp_path, unbroken, path):
    resumed = evaluate(tmp_path, resume(path), steps=40)
    for name in "x", "t", "box", "energy":
        # The noise is drawn in single precision, and rounds differently in each kernel.
        assert_close(getattr(resumed, name), getattr(unbroken, name), 1e-4)


@pytest.mark.parametrize(
    ("path", "defaults"),
    list(zip(RELEASED, ["4000 0 yes 0", "4000 0 no 0", "0 100 no 0.8"], strict=True)),
)
def test_a_run_keeps_the_defaults_that_it_began_with(tmp_path, path, defaults):
    def used(path, keywords="", then=""):
        commands = resume(path).replace(" model printed weighted yes", keywords)
        log = run(tmp_path, f"{commands}fix p all meshless/pressure 0\nrun 0\n{then}")
        lines = "".join(re.findall("memrods: fix .*\n", log)[:2])
        return " ".join(re.findall(r"(?:k_angle|k_in_plane|weighted|tilt_correction) (\S+)", lines))

    later = tmp_path / "later.restart"
    assert used(path, then=f'write_restart "{later}"') == used(later) == defaults
    assert used(path, " model supple").startswith("0 100 no")


@pytest.mark.parametrize(
    ("start", "style"),
    [
        (struct.pack("3d", 1, 1, 4.5), "pair style meshless"),
        (struct.pack("=id", 16, 1), "fix meshless/langevin"),
    ],
    ids=["pair", "fix"],
)
def test_a_later_format_is_refused(tmp_path, start, style):
    content = RELEASED[0].read_bytes()
    assert content.count(start) == 1
    later = start.replace(struct.pack("d", 1), struct.pack("d", 4), 1)
    (tmp_path / "later.restart").write_bytes(content.replace(start, later))
    with (
        pytest.raises(Exception, match=f"{style} in format 4.*Upgrade"),
        session(resume(tmp_path / "later.restart")),
    ):
        pass


def test_a_data_file_needs_the_coefficients(tmp_path):
    commands = deck().replace("pair_coeff * * 10 10 0", "") + f'write_data "{tmp_path}/d" noinit'
    with pytest.raises(Exception, match="pair_coeff 1 1 before write_data"), session(commands):
        pass


@pytest.mark.parametrize("option", ["", "pair ij"])
def test_a_data_file_keeps_all_coefficients(tmp_path, option):
    path = tmp_path / "written.data"
    before = evaluate(tmp_path, UNUSUAL + MD + f'run 20\nwrite_data "{path}" {option}\n')
    after = evaluate(
        tmp_path,
        f"""
atom_style hybrid angle sphere dipole
pair_style meshless {PAIR}
bond_style zero
angle_style zero
special_bonds lj/coul 1 1 1
read_data "{path}"
{RODS}
""",
    )
    for name in "energy", "force", "torque", "omega":
        assert_close(getattr(after, name), getattr(before, name), 1e-12)
    assert np.abs(after.omega).max() > 0
