"""fix meshless/bind, against closed forms, the oracle, and a sum over all states."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import expit
from support import oracle
from support.engine import ON_CARD, deck, run, session

RODS = [(3, 6, 0.3)]
UNEQUAL = {(1, 2): (12, 9, 0.08), (2, 2): (16, 11, 0.2), (2, 3): (8, 14, -0.1), (1, 3): (9, 9, 0.1)}


def deck_of(patch, folder, before="", keywords=""):
    words = patch.deck_words()
    words["pair"] += " " + keywords
    return deck(patch.write(folder / "patch.data"), before=before, **words)


def sampled(folder, commands, steps, every, ranks=1):
    """Return rows of the fix's vector."""
    commands += f"""
fix rows all ave/time {every} 1 {every} f_bind[*] file "{folder}/rows" format " %.0f"
run {steps}"""
    run(folder, commands, ranks)
    return np.loadtxt(folder / "rows")[:, 1:]


def by_blocks(series, statistic=np.mean, blocks=20):
    values = [statistic(part) for part in np.array_split(series, blocks)]
    return np.mean(values), np.std(values, ddof=1) / blocks**0.5


@pytest.mark.parametrize(("mu", "temperature"), [(-2, 1), (0, 1), (1, 3)])
def test_equal_types_follow_langmuir(tmp_path, mu, temperature):
    commands = deck_of(oracle.sheet(12, roughness=0.05), tmp_path)
    commands += f"fix bind all meshless/bind 1 1 2 {mu} {temperature} 5"
    rows = sampled(tmp_path, commands, 4000, 10)
    count, share = rows[5:, 0], expit(mu)
    spread = (144 * share * (1 - share)) ** 0.5
    assert count.mean() == pytest.approx(144 * share, abs=4 * spread / len(count) ** 0.5)
    assert count.std() == pytest.approx(spread, rel=0.15)
    _, attempts, accepted = rows[-1]
    assert attempts == pytest.approx(144 * 4000, rel=0.005)
    assert accepted / attempts == pytest.approx(2 * expit(-abs(mu)), abs=0.005)


@pytest.mark.parametrize(
    ("keywords", "tolerance"), [("precision double", 1e-8), ("", 1e-4), ("n_cv 5.0", 1e-4)]
)
def test_the_energy_of_a_switch_is_the_oracles(tmp_path, keywords, tolerance):
    """So cold a move is taken exactly when μT exceeds its cost."""
    patch = oracle.sheet(8, RODS, roughness=0.1, coefficients=UNEQUAL)
    patch.membrane["n_cv"] = 5 if "n_cv" in keywords else 4
    patch.types[10::3] = 2
    cold = 1e-11
    with session(deck_of(patch, tmp_path, keywords=keywords)) as lmp:
        for atom in 7, 9, 30, 63:  # beside the rod, across the boundary, and among bound ones
            bare, bound = (replace(patch, types=patch.types.copy()) for _ in range(2))
            bare.types[atom], bound.types[atom] = 1, 2
            cost = oracle.energy(bound) - oracle.energy(bare)
            lmp.commands_string(f"group one{atom} id {atom + 1}")
            for excess in tolerance, -tolerance, tolerance:
                mu = (cost + excess) / cold
                lmp.command(f"fix bind one{atom} meshless/bind 1 1 2 {mu:.17g} {cold} 3")
                lmp.command("run 15")
                assert lmp.gather_atoms("type", 0, 1)[atom] == (2 if excess > 0 else 1)
                lmp.command("unfix bind")
            lmp.command(f"set atom {atom + 1} type {patch.types[atom]}")


def test_neighbours_across_boundaries_have_boltzmanns_weights(tmp_path):
    """Four attract each other strongly where two ranks meet, and four across the box's corner."""
    coefficients = {(1, 2): (10, 10, 0.3), (2, 2): (10, 10, 0)}
    patch = oracle.sheet(8, roughness=0.03, coefficients=coefficients)
    chosen, mu = [0, 7, 56, 63, 27, 28, 35, 36], 1.2
    states = np.array(list(itertools.product((1, 2), repeat=8)))
    energies = []
    for state in states:
        patch.types[chosen] = state
        energies.append(oracle.energy(patch))
    counts = (states == 2).sum(axis=1)
    weights = np.exp(mu * counts - (np.array(energies) - min(energies)))
    expected = np.bincount(counts, weights) / weights.sum()

    commands = deck_of(patch, tmp_path, before="processors * * 1")
    commands += f"group chosen id {' '.join(str(atom + 1) for atom in chosen)}\n"
    commands += f"fix bind chosen meshless/bind 1 1 2 {mu} 1 9"
    found = sampled(tmp_path, commands, 10_000, 1, ranks=2)[20:, 0]
    for count in range(9):
        share, error = by_blocks(found == count)
        assert share == pytest.approx(expected[count], abs=4 * error + 5e-4), count


def test_any_ranks_make_the_same_switches(tmp_path):
    patch = oracle.sheet(8, RODS, roughness=0.1, coefficients=UNEQUAL)
    commands = deck_of(patch, tmp_path, "processors * * 1", "precision double")
    commands += "fix bind all meshless/bind 1 1 2 2 1 9"
    one, two, four = (sampled(tmp_path, commands, 3, 1, ranks).tolist() for ranks in (1, 2, 4))
    assert one == two == four
    assert one[-1][2] > 30


def test_a_moving_sheet_responds_as_it_fluctuates_on_any_ranks(tmp_path):
    patch = oracle.sheet(14, coefficients={(1, 2): (12, 12, 0.06), (2, 2): (14, 14, 0.1)})
    start = deck_of(patch, tmp_path, before="processors * * 1")

    def counts(mu, ranks=1):
        commands = f"""{start}neighbor 1.2 bin
fix md all meshless/langevin 1 1 0.5 {ranks} tension 0.5
fix bind all meshless/bind 5 1 2 {mu} 1 {ranks}
timestep 0.01
run 2000
"""
        return sampled(tmp_path, commands, 15_000, 10, ranks)[:, 0]

    (low, high), middle = (by_blocks(counts(mu)) for mu in (0.7, 1.3)), counts(1)
    slope, slope_error = (high[0] - low[0]) / 0.6, np.hypot(low[1], high[1]) / 0.6
    variance, error = by_blocks((middle - middle.mean()) ** 2)
    assert slope == pytest.approx(variance, abs=4 * np.hypot(error, slope_error))
    assert np.hypot(error, slope_error) < 0.06 * variance
    one, two = by_blocks(middle), by_blocks(counts(1, ranks=2))
    assert one[0] == pytest.approx(two[0], abs=4 * np.hypot(one[1], two[1]))
    assert abs(one[0] - 196 * expit(1)) > 20 * one[1]


MOVING = """neighbor 1.2 bin
variable mu equal step/40-1
fix md all meshless/langevin 1 1 1 7
fix bind all meshless/bind 10 1 2 v_mu 1 7
timestep 0.002
"""


def outcome(lmp):
    return list(lmp.gather_atoms("type", 0, 1)), [lmp.eval(f"f_bind[{k}]") for k in (1, 2, 3)]


def test_a_restart_and_the_card_go_on_alike_and_another_seed_does_not(tmp_path):
    patch = oracle.sheet(10, RODS, coefficients=UNEQUAL)
    start = deck_of(patch, tmp_path)
    outcomes = []
    for commands in (
        f"{start}{MOVING}run 80",
        f"""{start}{MOVING}run 40\nwrite_restart {tmp_path}/half
clear\nread_restart {tmp_path}/half\n{patch.deck_words()["rods"]}\n{MOVING}run 40""",
        f"{start}{MOVING}{ON_CARD}run 80",
        f"{start}{MOVING.replace('v_mu 1 7', 'v_mu 1 8')}run 80",
    ):
        with session(commands) as lmp:
            outcomes.append(outcome(lmp))
    whole, restarted, on_card, other = outcomes
    assert whole == restarted == on_card != other
    assert whole[0].count(2) == whole[1][0] > 10
    assert whole[0].count(3) == 6


def test_two_kinds_compete_for_the_bare_particles(tmp_path):
    commands = deck_of(oracle.sheet(12), tmp_path)
    commands += "fix bind all meshless/bind 1 1 2 0 1 5\nfix other all meshless/bind 1 1 3 1 1 5"
    mean, error = by_blocks(sampled(tmp_path, commands, 4000, 5)[10:, 0] / 144)
    assert mean == pytest.approx(1 / (2 + np.e), abs=4 * error)


BIND = "fix bind all meshless/bind"
REFUSED = {
    f"{BIND} 10 1 3 0 1 5": "type 3 is a rod's",
    f"{BIND} 10 1 4 0 1 5": "the bound type must be a whole number from 1 to 3",
    f"{BIND} 10 1 2*3 0 1 5": "the bound type must be one type",
    f"{BIND} 10 2 2 0 1 5": "two different types",
    f"{BIND} 0 1 2 0 1 5": "Nevery must be a whole number",
    f"{BIND} 10 1 2 0 0 5": "the temperature must be positive",
    f"{BIND} 10 1 2 0 1": "missing value for the seed",
    f"{BIND} 10 1 2 0 1 5 more": "'more' follows them",
    f"{BIND} 10 1 2 v_none 1 5": "variable none does not exist",
    f"set atom 50 type 2 mass 2\n{BIND} 10 1 2 0 1 5": "have the masses 1 and 2",
    "pair_style hybrid/overlay meshless lj/cut 2\npair_coeff * * meshless 10 10 0\n"
    f"pair_coeff 2 2 lj/cut 1 1\n{BIND} 10 1 2 0 1 5": "computed and on its own",
}


@pytest.mark.parametrize("commands", REFUSED)
def test_what_it_cannot_do_is_refused(tmp_path, commands):
    with pytest.raises(Exception, match=REFUSED[commands]):
        run(tmp_path, f"{deck_of(oracle.sheet(8, RODS), tmp_path)}{commands}\nrun 10")
