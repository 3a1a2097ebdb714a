"""Curved hard rods on a tube, against limits, thermodynamics and a Monte Carlo of hard rods."""

import numpy as np
import pytest
from scipy.integrate import quad

from memrods import theory
from memrods.theory import HardRod, tube_at_tension, tube_of_radius

ROD = HardRod(curvature=0.15, rigidity=300, length=6, width=1)
STICKY = ROD._replace(twist=40, stacking=5, sharing=0.4)


@pytest.mark.parametrize("radius", [3, 6.1, 11, 40])
def test_dilute_rods_sort_by_their_boltzmann_factor(radius):
    def weight(angle):
        return np.exp(500 * (0.2**2 - (np.cos(angle) ** 2 / radius - 0.2) ** 2)) / np.pi

    tube = tube_of_radius(radius, 1e-20, HardRod(0.2, 1000, 10, 1))
    assert tube.coverage / 1e-20 == pytest.approx(quad(weight, 0, np.pi)[0], rel=1e-6)
    assert tube.force == pytest.approx(2 * np.pi * 15 / radius)
    assert tube.tension == pytest.approx(15 / 2 / radius**2)


@pytest.mark.parametrize("radius", [3, 6.1, 40, 1e9])
def test_dilute_stacks_are_a_sum_over_their_lengths(radius):
    """Rods that bind this strongly stack at coverages at which they are in nobody's way."""
    rod, reservoir, lengths = STICKY._replace(stacking=2e10), 1e-12, np.arange(1, 200)

    def coverage(angle):
        strain = 150 * (np.cos(angle) ** 2 / radius - 0.15) ** 2
        each = reservoir * np.exp(150 * 0.15**2 - strain - 5 * (np.sin(2 * angle) / radius) ** 2)
        bond = 2e10 * np.exp(0.4 * strain)
        return np.sum(lengths * each * (each * bond) ** (lengths - 1)) / np.pi

    expected = quad(coverage, 0, np.pi, epsabs=0)[0]
    assert expected > 1.1 * tube_of_radius(radius, reservoir, rod._replace(stacking=0)).coverage
    assert tube_of_radius(radius, reservoir, rod).coverage == pytest.approx(expected, 1e-5, 0)
    if radius > 1e6:
        assert theory.flat_coverage(reservoir, rod) == pytest.approx(expected, 1e-5, 0)


def test_long_stacks_settle_within_forty_rounds():
    rod, radii = STICKY._replace(rigidity=1500, stacking=100), np.geomspace(2, 100, 30)
    reservoir = theory.reservoir_for(0.05, rod)
    early, late = (tube_of_radius(radii, reservoir, rod, rounds=n).coverage for n in (40, 41))
    assert early == pytest.approx(late, rel=1e-5)


def test_rods_that_do_not_bend_do_not_sort():
    limp = STICKY._replace(rigidity=1e-12, twist=0)
    tube = tube_of_radius([3, 30], theory.reservoir_for(0.2, limp), limp)
    assert tube.coverage == pytest.approx(0.2)
    assert tube.order == pytest.approx(0, abs=1e-5)  # the iteration stops at changes of 1e-6


def test_a_flat_membrane_has_the_excluded_area_of_the_rods_and_the_pressure_of_discs():
    excluded = 2 * 5**2 / np.pi + 4 * 5 + np.pi
    assert theory.reservoir_for(1e-5, ROD) / 1e-5 - 1 == pytest.approx(
        1e-5 * excluded / ROD.area, rel=1e-3
    )
    discs = HardRod(0, 1, 1, 1)
    # Helfand, Frisch and Lebowitz have the pressure ρ/(1 − φ)², and dp = ρ dμ.
    potential = quad(lambda phi: ((1 + phi) / (1 - phi) ** 3 - 1) / phi, 0, 0.5)[0]
    assert theory.flat_coverage(0.5 * np.exp(potential), discs) == pytest.approx(0.5)


@pytest.mark.parametrize("radius", [3.5, 8, 25])
def test_force_coverage_and_tension_are_slopes_of_one_free_energy(radius):
    def energy_of_area(c, reservoir):
        tube = tube_of_radius(1 / c, reservoir, STICKY)
        return tube.force * c / (2 * np.pi) - tube.tension

    c, tube, steps = 1 / radius, tube_of_radius(radius, 0.05, STICKY), np.array([-1e-4, 1e-4])
    by_curvature = np.diff(energy_of_area(c * (1 + steps), 0.05))[0] / (2e-4 * c)
    by_potential = np.diff(energy_of_area(c, 0.05 * np.exp(steps)))[0] / 2e-4
    assert 2 * np.pi * by_curvature == pytest.approx(tube.force, rel=1e-4)
    gathered = (tube.coverage - theory.flat_coverage(0.05, STICKY)) / ROD.area
    assert -by_potential == pytest.approx(gathered, rel=1e-4)


@pytest.mark.parametrize("rigidity", [300, 900])
def test_a_tether_takes_the_radius_of_least_free_energy(rigidity):
    rod, radii = STICKY._replace(rigidity=rigidity), np.geomspace(2, 400, 600)
    every = tube_of_radius(radii, 0.002, rod)
    for tension in 0.001, 0.02, 0.1, 1:
        energies = every.force + 2 * np.pi * radii * (tension - every.tension)
        found = tube_at_tension(tension, 0.002, rod)
        assert found.radius == pytest.approx(radii[energies.argmin()], rel=0.01)
        assert (found.force, found.tension) == pytest.approx((energies.min(), tension), abs=2e-3)


def touches(centre, axis, centres, axes, box, half):
    """Say whether a rod of unit width meets any other. Their spines cross, or an end is near."""
    apart = centres - centre
    apart -= box * (np.round(apart.real / box) + 1j * np.round(apart.imag / box))
    near = np.abs(apart) < 2 * half + 1
    apart, axes = apart[near], axes[near]
    crosses = True
    for middle, turn in (apart / axis, axes / axis), (-apart / axes, axis / axes):
        ends = middle + half * turn * [[-1], [1]]
        if (np.abs(ends - np.clip(ends.real, -half, half)) < 1).any():
            return True
        crosses = crosses & (ends[0].imag * ends[1].imag < 0)
    return crosses.any()


def hard_rods(radius, reservoir, rod, box, moves):
    """Put rods in and take them out. Return the coverage, cos 2θ and the moment, move by move."""
    random, rows = np.random.default_rng(1), []
    centres, axes = np.zeros((2, 0), complex)
    activity = reservoir * box**2 / rod.area

    def weight(axis):
        mismatch = axis.real**2 / radius - rod.curvature
        return activity * np.exp(rod.rigidity / 2 * (rod.curvature**2 - mismatch**2))

    for move, (way, x, y, angle, chance) in enumerate(random.random((moves, 5))):
        if way < 0.5:
            centre, axis = box * (x + 1j * y), np.exp(1j * np.pi * angle)
            if chance * (len(axes) + 1) < weight(axis) and not touches(
                centre, axis, centres, axes, box, (rod.length - 1) / 2
            ):
                centres, axes = np.append(centres, centre), np.append(axes, axis)
        elif len(axes) and chance * weight(axes[chosen := int(x * len(axes))]) < len(axes):
            centres, axes = np.delete(centres, chosen), np.delete(axes, chosen)
        if move % 20 == 0 and move > moves // 10:
            around = axes.real**2
            moment = rod.rigidity * np.sum((around / radius - rod.curvature) * around) / box**2
            rows.append((len(axes) * rod.area / box**2, np.mean(2 * around - 1), moment))
    return np.mean(rows, axis=0)


@pytest.mark.parametrize("radius", [5, 12])
def test_crowded_rods_agree_with_a_monte_carlo(radius):
    coverage, around, moment = hard_rods(radius, 0.2, ROD, box=24, moves=80_000)
    tube = tube_of_radius(radius, 0.2, ROD)
    # Without crowding, the coverage would be several times as high.
    assert tube_of_radius(radius, 1e-9, ROD).coverage / 1e-9 * 0.2 > 3 * coverage
    assert tube.coverage == pytest.approx(coverage, rel=0.05)
    assert tube.order * np.cos(2 * tube.tilt) == pytest.approx(around, abs=0.04)
    scale = coverage / ROD.area * ROD.rigidity * ROD.curvature
    assert tube.force / (2 * np.pi) - 15 / radius == pytest.approx(moment, abs=0.03 * scale)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: tube_of_radius(0, 0.1, ROD), "radius"),
        (lambda: tube_of_radius(5, -1, ROD), "reservoir"),
        (lambda: tube_at_tension(0, 0.1, ROD), "tension"),
        (lambda: tube_of_radius(5, 0.1, ROD._replace(length=0.5)), "length"),
        (lambda: tube_of_radius(5, 0.1, ROD._replace(stacking=-1)), "stacking"),
        (lambda: tube_of_radius(5, 0.1, ROD._replace(sharing=1)), "sharing"),
        (lambda: theory.reservoir_for(1, ROD), "coverage"),
    ],
)
def test_a_bad_argument_is_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()
