"""The thermostat's noise, seen directly in the velocities of particles that feel no forces."""

import numpy as np
import pytest
from scipy import stats
from support.engine import evaluate, kernels, session

# With so short a damping time, each step's velocities are that step's noise.
GAS = """
units lj
atom_style hybrid sphere dipole
lattice sc 0.001
region box block 0 {side} 0 {side} 0 {side}
create_box 1 box
create_atoms 1 box
mass 1 1
set group all density $(6/PI) dipole 0 0 1
pair_style meshless {keywords}
pair_coeff * * 10 10 0
fix md all meshless/langevin 1 1 1e-12 {seed}
timestep 1e-9
"""


def draws(steps, keywords="", seed=1):
    """Return an array of steps × atoms × five degrees of freedom."""
    rows = []
    with session(GAS.format(side=24, keywords=keywords, seed=seed)) as lmp:
        for _ in range(steps):
            lmp.command("run 1")
            v, omega = (
                np.reshape(lmp.gather_atoms(name, 1, 3), (-1, 3)) for name in ("v", "omega")
            )
            rows.append(np.column_stack([v, omega[:, :2]]))
    return np.array(rows)


def test_it_is_normal_and_uncorrelated():
    noise = draws(12)
    assert stats.kstest(noise.ravel(), "norm").pvalue > 1e-3
    assert stats.kurtosis(noise.ravel()) == pytest.approx(0, abs=4 * (24 / noise.size) ** 0.5)

    # Against the other components, the next step, the next atom and the next seed.
    others = noise[1:, :-1], noise[:-1, 1:], draws(12, seed=2)[:-1, :-1]
    columns = np.concatenate([noise[:-1, :-1], *others], axis=2).reshape(-1, 20)
    limit = 4.5 / len(columns) ** 0.5
    assert np.cov(columns.T) == pytest.approx(np.eye(20), abs=1.5 * limit)
    assert np.corrcoef(columns.T**2) == pytest.approx(np.eye(20), abs=limit)


def test_every_kernel_draws_the_same():
    first, *others = (draws(2, f"kernel {name}") for name in kernels() * 2)
    for other in others:
        assert other == pytest.approx(first, abs=1e-3)


def test_the_rank_count_does_not_matter(tmp_path):
    commands = GAS.format(side=6, keywords="", seed=1)
    # Ids follow the ranks' shares of the lattice, but the noise follows the ids.
    one, two = (evaluate(tmp_path, commands, ranks, steps=3).v for ranks in (1, 2))
    assert one.std() == pytest.approx(1, abs=0.1)
    assert np.array_equal(one, two)


def test_with_damp_mass_heavy_particles_diffuse_as_light_ones():
    commands = GAS.format(side=16, keywords="", seed=1)
    commands += """
pair_style zero 5
pair_coeff * *
group heavy id 1:2048
set group heavy mass 4
fix md all meshless/langevin 1.5 1.5 0.1 7 damp_mass 1
timestep 0.05
run 50
"""
    with session(commands) as lmp:
        lmp.commands_string("compute moved all displace/atom\nvariable far atom c_moved[4]^2")
        lmp.commands_string("fix far all ave/atom 1 1 600 v_far\nrun 550")
        squares = np.reshape(lmp.gather("f_far", 1, 1), (2, -1))
        omega = np.reshape(lmp.gather_atoms("omega", 1, 3), (2, -1, 3))
        temperatures = [lmp.extract_fix("md", 0, 1, k) for k in (0, 1)]
    # Einstein's D = kT damp / damp_mass, less the flight time m damp.
    expected = [6 * 1.5 * 0.1 * (27.5 - flight) for flight in (0.4, 0.1)]
    assert squares.mean(axis=1) == pytest.approx(expected, rel=0.06)
    assert (omega**2).sum(axis=2).mean(axis=1) == pytest.approx([3 / 4, 3], rel=0.07)
    assert temperatures == pytest.approx([1.5, 1.5], rel=0.05)
