"""Curved hard rods on a membrane tube, in equilibrium with a solution.

A rod at the angle θ to the circumference has the energy (K/2)(cos²θ/R − C)². Crowding follows the
scaled-particle theory of rectangles with round ends, which may join side by side into stacks.
records/evidence/theory.md has the derivation.
"""

from collections.abc import Callable
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import circulant
from scipy.optimize import newton
from scipy.special import expit, log_expit

from ._arguments import Array, finite, positive, require

_BINS: Final = 64
_ANGLES: Final = np.pi * (np.arange(_BINS) + 0.5) / _BINS
_AROUND: Final = np.cos(_ANGLES) ** 2
_ASKEW: Final = _AROUND * (1 - _AROUND)
_MEAN: Final = np.full((_BINS, 1), 1 / _BINS)
_WAVES: Final = np.arange(_BINS // 2 + 1)
_CROSSING: Final = circulant(np.fft.irfft(2 * _BINS / (np.pi * (1 - 4 * _WAVES**2))))
"""|sin(θ − θ')|, from its Fourier series, so that its kink costs no accuracy."""
_TOLERANCE: Final = 1e-6
_MOST_GAIN: Final = 15.0
"""In kT. A stack whose bonds gained more than this would be longer than any tube."""
_LEAST_STACKING: Final = 1e-30
"""It stands for 0, which has no logarithm."""
ROUNDS: Final = 1000
"""The most rounds of the iteration. It usually ends after 20, and needs more at a set tension."""


class HardRod(NamedTuple):
    """Each field may be an array."""

    curvature: ArrayLike
    """C, which is positive if the rod bends the way that the tube does."""
    rigidity: ArrayLike
    """K, in kT times an area."""
    length: ArrayLike
    width: ArrayLike
    twist: ArrayLike = 0.0
    """T. A rod that lies askew is twisted, which costs (T/2)(sin θ cos θ/R)²."""
    stacking: ArrayLike = 0.0
    """Δ. At a low coverage φ, each side of an unstrained rod has a neighbour with the chance Δφ."""
    sharing: ArrayLike = 0.0
    """The share of one rod's bending energy that two rods save by lying side by side."""

    @property
    def area(self) -> Array:
        width = positive("width", self.width)
        length = finite("length", self.length)
        require("length", length, length >= width, "at least the width")
        return (length - width) * width + np.pi * width**2 / 4


class Tube(NamedTuple):
    radius: Array
    coverage: Array
    order: Array
    """The nematic order, |⟨exp 2iθ⟩|."""
    tilt: Array
    """Of the rods' common direction to the circumference, in radians."""
    force: Array
    tension: Array
    """That of a flat membrane in the same solution, from which this tube could be pulled."""


def tube_of_radius(
    radius: ArrayLike,
    reservoir: ArrayLike,
    rod: HardRod,
    kappa: ArrayLike = 15.0,
    *,
    rounds: int = ROUNDS,
) -> Tube:
    """Return the state of a tube. `reservoir` is the flat coverage if rods did not meet."""
    state = _State(1 / positive("radius", radius), reservoir, rod, kappa)
    return state.settle(rounds=rounds).tube()


def tube_at_tension(
    tension: ArrayLike,
    reservoir: ArrayLike,
    rod: HardRod,
    kappa: ArrayLike = 15.0,
    *,
    rounds: int = ROUNDS,
) -> Tube:
    """Return the tube that is pulled from a membrane of this tension.

    A wide, nearly bare tube and a narrow, coated one may both be stable. The one with the lower
    force has the lower free energy, and is returned.
    """
    gamma = positive("tension", tension)
    bare = np.sqrt(2 * gamma / positive("kappa", kappa))
    coated = np.maximum(bare, finite("curvature", rod.curvature))
    shape = np.broadcast_shapes(*map(np.shape, (coated, reservoir, *rod)))
    starts = np.array([np.broadcast_to(start, shape) for start in (bare / 2, coated)])
    # The rods first coat the tube, which may then change its radius.
    both = _State(starts, reservoir, rod, kappa).settle(rounds=15).settle(gamma, rounds).tube()
    wide, narrow = (Tube(*columns) for columns in zip(*both, strict=True))
    return Tube(*np.where(wide.force <= narrow.force, wide, narrow))


def flat_coverage(reservoir: ArrayLike, rod: HardRod) -> Array:
    """Return the coverage of a flat membrane, on which the rods point in all directions."""
    sheet = _Sheet.of(rod)
    y = sheet.rods(sheet.stacks_in(positive("reservoir", reservoir)))
    return y / (1 + y)


def reservoir_for(coverage: ArrayLike, rod: HardRod) -> Array:
    """Return the reservoir that gives a flat membrane this coverage."""
    share, sheet = positive("coverage", coverage), _Sheet.of(rod)
    require("coverage", share, share < 1, "below 1")
    return np.exp(sheet.potential(sheet.stacks_of(share / (1 - share))))


class _Sheet(NamedTuple):
    """Rods on a flat membrane.

    A bare area of one rod's size has y = φ/(1 − φ) rods, in x stacks. A lone rod is a stack too.
    """

    crossing: Array
    """The mean of b |sin δ| over all angles, which is 0 for discs."""
    stacking: Array

    @classmethod
    def of(cls, rod: HardRod) -> "_Sheet":
        stacking, sharing = finite("stacking", rod.stacking), finite("sharing", rod.sharing)
        require("stacking", stacking, stacking >= 0, "zero or positive")
        require("sharing", sharing, (sharing >= 0) & (sharing < 1), "at least 0 and below 1")
        strain = positive("rigidity", rod.rigidity) * finite("curvature", rod.curvature) ** 2 / 2
        spine = finite("length", rod.length) - finite("width", rod.width)
        gain = np.minimum(sharing * strain, _MOST_GAIN)
        return cls(spine**2 / (np.pi * rod.area), stacking * np.exp(gain))

    def rods(self, x: Array) -> Array:
        return np.asarray(x + x**2 * self.stacking * np.exp(2 * self.crossing * x))

    def pressure(self, x: Array) -> Array:
        return x + self.rods(x) ** 2 + self.crossing * x**2

    def potential(self, x: Array) -> Array:
        y = self.rods(x)
        return np.asarray(np.log(x * (x / y)) + 2 * (y + self.crossing * x) + self.pressure(x))

    def stacks_of(self, y: Array) -> Array:
        return _root(lambda x: np.log(self.rods(x) / y), y * _free_sides(y * self.stacking))

    def stacks_in(self, reservoir: Array) -> Array:
        y = np.minimum(reservoir, 0.2)
        start = y * _free_sides(y * self.stacking)
        return _root(lambda x: self.potential(x) - np.log(reservoir), start)


def _free_sides(partners: Array) -> Array:
    """Return the share X of the rods' sides that have no neighbour, from 1 − X = partners · X²."""
    return np.asarray(2 / (1 + np.sqrt(1 + 4 * partners)))


def _root(rising: Callable[[Array], Array], start: Array) -> Array:
    """Find a positive root by Newton's method in the logarithm, in steps of at most 1."""

    def slope(log: Array) -> Array:
        here = rising(np.exp(log))
        return np.asarray(np.maximum((rising(np.exp(log + 1e-6)) - here) / 1e-6, np.abs(here)))

    log = np.log(start) + np.zeros_like(rising(start))
    return np.asarray(
        np.exp(newton(lambda x: rising(np.exp(x)), log, slope, tol=1e-9, maxiter=200))
    )


class _State:
    """The rods on many tubes at once. Areas are in units of a rod's, and the last axis is θ."""

    c: Array
    c0: Array
    k: Array
    twist: Array
    sharing: Array
    kappa: Array
    area: Array
    slenderness: Array
    """b. Two stacks that cross at δ keep each other from an area of 2b |sin δ| more."""
    stacks: Array
    """x, at each angle."""
    room: Array
    """The work of making room for a stack among those that cross it."""
    bending: Array
    """A lone rod's bending energy, less that on a flat membrane. `energies` has its twist too."""
    energies: Array
    free: Array
    """X, the share of the rods' sides that have no neighbour. A stack has 1/X rods on average."""
    odds: Array
    """ln(1/X − 1) at the angle of the longest stacks. Unlike the level λ, it can take any value."""
    level: Array
    log_stacks: Array

    def __init__(self, curvature: Array, reservoir: ArrayLike, rod: HardRod, kappa: ArrayLike):
        sheet, activity = _Sheet.of(rod), positive("reservoir", reservoir)
        x = sheet.stacks_in(activity)
        given: tuple[ArrayLike, ...] = (
            *(curvature, positive("kappa", kappa), np.log(activity), np.pi / 2 * sheet.crossing),
            *(rod.curvature, rod.rigidity, finite("twist", rod.twist), rod.area, rod.sharing),
            *(np.maximum(rod.stacking, _LEAST_STACKING), x, sheet.pressure(x)),
        )
        columns = [np.asarray(values, float)[..., None] for values in np.broadcast_arrays(*given)]
        c, self.kappa, self.potential, self.slenderness = columns[:4]
        self.c0, self.k, self.twist, self.area, self.sharing = columns[4:9]
        self.stacking, x, self.flat_pressure = columns[9:]
        self._set_curvature(c)
        # A slant lets rods on a narrow tube all tilt the same way.
        self._set_stacks(x * (1 + 0.9 * np.sin(2 * _ANGLES)))
        self.odds = np.log(x * self.stacking)

    @property
    def rods(self) -> Array:
        """y."""
        return _over_angles(self.stacks / self.free)

    def settle(self, tension: Array | None = None, rounds: int = ROUNDS) -> "_State":
        """Lower the free energy by the rods and by the radius, in turn."""
        for _ in range(rounds):
            stacks, c = self.stacks, self.c
            changes = [self._settle_rods(), (self.stacks - stacks) / _over_angles(stacks)]
            if tension is not None:
                # A radius that moved before its rods had followed would swing back and forth.
                changes.append(np.log(self._best_curvature(tension[..., None]) / c))
                is_ready = np.abs(changes[0]) < np.minimum(0.1, 0.3 * np.abs(changes[-1]))
                self._set_curvature(c * np.exp(changes[-1] * is_ready))
            if max(np.abs(change).max(initial=0) for change in changes) < _TOLERANCE:
                break
        return self

    def tube(self) -> Tube:
        y, bending = self.rods, self._rigidities() * (self.c * _AROUND - self.c0) * _AROUND
        moment = self._in_area(bending + self.twist * self.c * _ASKEW)
        pressure = _over_angles(self.stacks * (1 + self.room / 2)) + y**2 - self.flat_pressure
        tension = self.kappa * self.c**2 / 2 + self.c * moment + pressure / self.area
        turn = _over_angles(self.stacks / self.free * np.exp(2j * _ANGLES)) / y
        force = 2 * np.pi * (self.kappa * self.c + moment)
        columns = 1 / self.c, y / (1 + y), np.abs(turn), np.abs(np.angle(turn)) / 2, force, tension
        return Tube(*(column[..., 0] for column in columns))

    def _in_area(self, each: Array) -> Array:
        """Return the sum over the rods in a unit of area."""
        total = _over_angles(self.stacks / self.free * each)
        return np.asarray(total / ((1 + self.rods) * self.area))

    def _set_curvature(self, c: Array) -> None:
        along = c * _AROUND
        self.c, self.bending = c, self.k * along * (along / 2 - self.c0)
        self.energies = self.bending + self.twist * c**2 / 2 * _ASKEW

    def _set_stacks(self, stacks: Array) -> None:
        crossings = (stacks.reshape(-1, _BINS) @ _CROSSING).reshape(stacks.shape)
        self.stacks, self.room = stacks, 2 / _BINS * self.slenderness * crossings

    def _rigidities(self) -> Array:
        return self.k * (1 - self.sharing * (1 - self.free))

    def _settle_rods(self) -> Array:
        """Draw the angles anew, and take a step of Newton's method in the amounts. Return it."""
        energies, room, before = self.energies, self.room, _over_angles(self.stacks)
        gain = np.minimum(self.sharing * (self.bending + self.k * self.c0**2 / 2), _MOST_GAIN)
        joining = gain - energies
        top = joining.max(axis=-1, keepdims=True)
        self.level = log_expit(self.odds) - top - np.log(self.stacking)
        self.free = expit(-self.odds) - expit(self.odds) * np.expm1(joining - top)
        logs = self.level - energies - room - np.log(self.free)
        most = logs.max(axis=-1, keepdims=True)
        shares = np.exp(logs - most)
        shares /= (total := _over_angles(shares))
        wanted, length = most + np.log(total), _over_angles(shares / self.free)
        blocked = 1 + _over_angles(shares * room)
        shift = np.clip((wanted - np.log(before)) / blocked, -30, 2)
        x = before * np.exp(shift)
        self._set_stacks(x * shares)
        self.log_stacks = logs + (np.log(x) - wanted)
        y, crowded = x * length, 1 + (blocked - 1) / 2 * x / before
        excess = self.level + y * (2 + y) + x * crowded - self.potential
        spread = _over_angles(shares * (2 - self.free) / self.free**2) / length - length
        slope = 1 + 2 * y * (1 + y) * (length / blocked + spread) + x * length
        step = np.clip(-excess / (slope * expit(-self.odds)), -2, 1)
        self.odds = self.odds + step
        return np.asarray(step)

    def _best_curvature(self, tension: Array) -> Array:
        """For fixed rods, the free energy of a length of tube is 2π (A c + B/c) and a constant."""
        bond = self.level - self.energies + self.sharing * self.bending
        end = self.log_stacks + np.log(self.free) - 1 + self.room / 2
        each = self.free * end + (1 - self.free) * bond + self.rods - self.potential
        # The equilibrium on a flat membrane has the least free energy, so this is not negative.
        gathering = self._in_area(each) + self.flat_pressure / self.area
        stiffness = self.kappa + self._in_area(
            self._rigidities() * _AROUND**2 + self.twist * _ASKEW
        )
        return np.asarray(np.sqrt(2 * (tension + np.maximum(gathering, 0)) / stiffness))


def _over_angles(values: Array) -> Array:
    return np.asarray(values @ _MEAN)
