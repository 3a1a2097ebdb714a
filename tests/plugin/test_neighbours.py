"""No pair is missed between list builds, whatever the skin, the ranks or the box do."""

import numpy as np
import pytest
from support import oracle
from support.engine import deck, kernels, run

PATCH = oracle.sheet(14, [(2, 10, 0.4), (3, 10, -0.3)], roughness=0.05, spacing=1.2)
# Long, flat tails, so that a pair that is missed at the edge of the range still shows.
SHARP = {"n_cv": 60.0, "r_ga": 3.0, "n_att": 40.0, "r_att": 2.3}


def worst_energy_error(folder, keywords, commands, ranks=1):
    """Compare the energy of each step of a run with that of all pairs, summed in numpy."""
    words = PATCH.deck_words()
    words["pair"] += f" {keywords} " + " ".join(f"{key} {value}" for key, value in SHARP.items())
    commands += f"""
compute energy all pe/atom
dump all all custom 1 "{folder}/all.dump" id x y z mux muy muz c_energy
dump_modify all sort id format float %.17g
timestep 0.005
run 150
"""
    log = run(folder, deck(PATCH.write(folder / "patch.data"), **words) + commands, ranks)
    errors, sides = [], []
    for frame in (folder / "all.dump").read_text().split("ITEM: TIMESTEP")[1:]:
        lines = frame.splitlines()
        box, rows = np.diff(np.loadtxt(lines[5:8])).ravel(), np.loadtxt(lines[9:])
        state = PATCH.__dict__ | {"x": rows[:, 1:4], "t": rows[:, 4:7], "box": box}
        patch = oracle.Patch(**state | {"membrane": PATCH.membrane | SHARP})
        errors.append(abs(rows[:, 7].sum() - oracle.energy(patch)))
        sides.append(box[0])
    assert len(errors) == 151
    return max(errors), sides, log


HOT = "velocity all create 3 1\nfix md all meshless/langevin 3 3 1 1\n"
SQUEEZE = "fix md all meshless/langevin 1 1 1 1 tension -40 piston_mass 30\n"


@pytest.mark.parametrize(
    "keywords", [f"kernel {name}" for name in kernels()] + ["precision double"]
)
@pytest.mark.parametrize("skin", [0.0, 0.9, 3.0])
def test_in_a_hot_sheet(tmp_path, keywords, skin):
    error, _, _ = worst_energy_error(tmp_path, keywords, f"neighbor {skin} bin\n" + HOT)
    assert error < 0.03


def test_when_two_ranks_renew_their_lists_between_those_of_lammps(tmp_path):
    error, _, _ = worst_energy_error(tmp_path, "", "neighbor 3.0 bin\n" + HOT, ranks=2)
    assert error < 0.03


@pytest.mark.parametrize("ranks", [1, 2])
def test_while_the_box_shrinks(tmp_path, ranks):
    error, sides, _ = worst_energy_error(tmp_path, "", "neighbor 1.5 bin\n" + SQUEEZE, ranks)
    assert min(sides) < 0.9 * sides[0]
    assert error < 0.03


@pytest.mark.parametrize("setting", ["every 100 check no", "delay 100", "once yes"])
def test_when_the_deck_asks_for_rare_builds(tmp_path, setting):
    error, _, log = worst_energy_error(tmp_path, "", f"neigh_modify {setting}\n" + HOT)
    assert "can miss neighbours" in log
    assert error < 0.03
