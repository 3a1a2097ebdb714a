"""Fits the theory of hard rods on a tube to sorting ratios and forces, in any consistent units."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Final, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from scipy.special import chdtrc, ndtri, stdtrit

from memrods import theory
from memrods.analysis.periodic import Floats
from memrods.theory.tubes import ROUNDS

MEASURED: Final = "sorting", "force"
_CONDITIONS: Final = "radius", "tension", "coverage"
_CONFIDENCE: Final = 0.95
_NO_PROTEIN: Final = 1e-12
_REWEIGHINGS: Final = 2
_STEP: Final = 1e-4
_MOST_STEPS: Final = 16
_FAR_WORSE: Final = 10
"""A minimum whose χ² is this many times the best one's is given up."""
_MOST_IN_SEARCH: Final = 24


class Interval(NamedTuple):
    """An end is infinite if the data do not bound it."""

    value: float
    low: float
    high: float

    def mapped(self, rising: Callable[[float], float]) -> "Interval":
        return Interval(*map(rising, self))


class Search(NamedTuple):
    """What is known of the rod, and the ranges in which its other constants are looked for."""

    length: float
    rod: Callable[[Floats, Floats, Floats], theory.HardRod]
    """Makes the rod from C, K and κ. The K that is fitted may be that on another membrane."""
    most_curvature: float
    rigidities: tuple[float, float]
    kappas: tuple[float, float]
    """Equal ends hold κ fixed."""


@dataclass(frozen=True)
class RodFit:
    curvature: Interval
    rigidity: Interval
    kappa: Interval
    rod: theory.HardRod
    points: pd.DataFrame
    """The given ones, with `fitted_radius`, and `fitted_` and `residual_` of each measurement."""
    chi_square: float
    """NaN unless the data have errors."""
    dof: int

    @property
    def misfits(self) -> bool:
        """Whether the points lie further from the curve than their errors allow."""
        return bool(chdtrc(self.dof, self.chi_square) < 1 - _CONFIDENCE)


def predicted(
    points: pd.DataFrame, rod: theory.HardRod, kappa: Floats | float
) -> dict[str, Floats]:
    """Return the radius, the sorting ratio and the force. The last axis is that of the points."""
    return _predicted({key: points[key].to_numpy(float) for key in _CONDITIONS}, rod, kappa)


def _predicted(
    points: dict[str, Floats], rod: theory.HardRod, kappa: Floats | float, rounds: int = ROUNDS
) -> dict[str, Floats]:
    coverage = np.maximum(points["coverage"], _NO_PROTEIN)
    reservoir, has_radius = theory.reservoir_for(coverage, rod), np.isfinite(points["radius"])
    shape = np.broadcast_shapes(*map(np.shape, (reservoir, kappa)))
    found = np.empty((3, *shape))
    for key, rows, solve in (
        ("radius", has_radius, theory.tube_of_radius),
        ("tension", ~has_radius, theory.tube_at_tension),
    ):
        if rows.any():
            tube = solve(points[key][rows], reservoir[..., rows], rod, kappa, rounds=rounds)
            found[..., rows] = tube.radius, tube.coverage / coverage[rows], tube.force
    return dict(zip(("radius", *MEASURED), found, strict=True))


def fit_rod(points: pd.DataFrame, search: Search) -> RodFit:
    """Fit C, K and κ by least squares, with intervals from the profile of the likelihood.

    A row needs `coverage`, `radius` or else `tension`, and `sorting` or `force`. Each may have an
    `_error`.
    """
    problem = _Problem(points, search)
    if (dof := int(problem.is_measured.sum() - problem.is_free.sum())) < 1:
        raise ValueError(
            f"fitting {problem.is_free.sum()} constants needs more measurements than that, and "
            f"there are {problem.is_measured.sum()}"
        )
    minima = sorted(map(problem.lowest, problem.starts()), key=lambda found: found[1])
    (best, least), *others = minima
    others = [(x, value) for x, value in others if value < _FAR_WORSE * (least + 1)]
    for _ in range(_REWEIGHINGS if problem.needs_reweighing else 0):
        problem.reweigh(best)
        best, least = problem.lowest(best)
    others = [problem.lowest(x) for x, _ in others]
    best, least = min([(best, least), *others], key=lambda found: found[1])
    chi_square = least if problem.has_errors.all() else math.nan
    if chdtrc(dof, chi_square) >= 1 - _CONFIDENCE:
        rise = float(ndtri((1 + _CONFIDENCE) / 2)) ** 2
    else:
        scatter = least / dof if not problem.has_errors.any() else max(1, least / dof)
        rise = float(stdtrit(dof, (1 + _CONFIDENCE) / 2)) ** 2 * max(scatter, 1e-6)
    accepted = [best, *(x for x, value in others if value < least + rise)]
    c, log_k, log_kappa = (
        Interval(best[k], *(problem.end(accepted, k, side, least, rise) for side in (-1, 1)))
        for k in range(3)
    )
    model = problem.model(best)
    shown = points.assign(**{f"fitted_{key}": values for key, values in model.items()})
    for key, values, sigma in zip(MEASURED, problem.values, problem.sigmas, strict=True):
        shown[f"residual_{key}"] = (values - model[key]) / sigma
    return RodFit(
        c.mapped(lambda value: float(value) / search.length),
        log_k.mapped(math.exp),
        log_kappa.mapped(math.exp),
        problem.rod(best),
        shown,
        chi_square,
        dof,
    )


class _Problem:
    """Its unknowns are C times the length, ln K and ln κ."""

    def __init__(self, points: pd.DataFrame, search: Search) -> None:
        def column(key: str) -> Floats:
            return points.reindex(columns=[key])[key].to_numpy(float)

        self.search, turn = search, search.most_curvature * search.length
        self.bounds = np.array([(-turn, turn), np.log(search.rigidities), np.log(search.kappas)])
        self.is_free = self.bounds[:, 0] < self.bounds[:, 1]
        self.conditions = {key: column(key) for key in _CONDITIONS}
        self.condition_errors = {key: np.nan_to_num(column(f"{key}_error")) for key in _CONDITIONS}
        self.values = np.array([column(key) for key in MEASURED])
        self.is_measured = np.isfinite(self.values)
        self.errors = np.array([column(f"{key}_error") for key in MEASURED])
        self.is_used = self.is_measured.any(axis=1)
        self.has_errors = np.isfinite(self.errors).any(axis=1)[self.is_used]
        self.needs_reweighing = not np.isfinite(self.errors[self.is_measured]).all() or any(
            map(np.any, self.condition_errors.values())
        )
        self.sigmas = self._sigmas(self.values, scatter=np.full(2, 0.2))

    def rod(self, x: Floats) -> theory.HardRod:
        return self.search.rod(x[0] / self.search.length, np.exp(x[1]), np.exp(x[2]))

    def model(self, x: Floats, **changes: Floats) -> dict[str, Floats]:
        return _predicted(self.conditions | changes, self.rod(x), np.exp(x[2]))

    def _expected(self, x: Floats, **changes: Floats) -> Floats:
        model = self.model(x, **changes)
        return np.array([model[key] for key in MEASURED])

    def _sizes(self, expected: Floats) -> Floats:
        """Without errors, the noise is taken to be in proportion to the value, down to a floor."""
        sizes = np.where(self.is_measured, np.abs(expected), 0)
        typical = sizes.sum(axis=1) / np.maximum(1, self.is_measured.sum(axis=1))
        floors = 1e-9 + np.array([[0.02 * min(typical[0], 10)], [0.2 * typical[1]]])
        return np.asarray(np.hypot(sizes, floors))

    def _sigmas(self, expected: Floats, scatter: Floats) -> Floats:
        """A row without an error gets the others' relative one, or else the scatter."""
        sizes = self._sizes(expected)
        for k, relative in enumerate(self.errors / sizes):
            if np.isfinite(relative).any():
                scatter[k] = np.nanmedian(relative)
        return np.where(np.isfinite(self.errors), self.errors, scatter[:, None] * sizes)

    def reweigh(self, x: Floats) -> None:
        expected = self._expected(x)
        misses = np.nan_to_num((self.values - expected) / self._sizes(expected))
        # A few ratios or forces could be fitted exactly, and would then outweigh the other data.
        counts, squares = self.is_measured.sum(axis=1), (misses**2).sum(axis=1)
        scatter = np.sqrt((squares + 2 * squares.sum() / counts.sum()) / (counts + 2))
        self.sigmas = self._sigmas(expected, np.maximum(scatter, 1e-4))
        for key, errors in self.condition_errors.items():
            if errors.any() and self.has_errors.all():
                shifted = self._expected(x, **{key: self.conditions[key] + 0.01 * errors})
                self.sigmas = np.hypot(self.sigmas, 100 * (shifted - expected))

    def starts(self) -> list[Floats]:
        """Return the best points in four parts of a coarse grid.

        Tubes exclude stiff, straight rods much as they do inverse ones, so those have two parts.
        """
        least, most = self.bounds[1]
        turns = self.bounds[0, 1] * np.geomspace(0.02, 0.9, 9)
        grid = np.meshgrid([*-turns[::2], *turns], np.linspace(least, most, 12)[1:-1])
        x = np.array([*map(np.ravel, grid), np.full(grid[0].size, self.bounds[2].mean())])
        rows = np.unique(np.linspace(0, self.values.shape[1] - 1, _MOST_IN_SEARCH).astype(int))
        conditions = {key: values[rows] for key, values in self.conditions.items()}
        rough = _predicted(conditions, self.rod(x[..., None]), np.exp(x[2, 0]), rounds=25)
        expected = np.array([rough[key] for key in MEASURED])
        values, sigmas = self.values[:, None, rows], self.sigmas[:, None, rows]
        costs = np.nansum(np.arcsinh((values - expected) / sigmas) ** 2, axis=(0, 2))
        is_stiff = x[1] > x[1, costs.argmin()]
        is_inverse, is_straight = x[0] < 0, x[0] > -turns[3]
        groups = (
            ~is_straight,
            is_inverse & is_straight,
            ~is_inverse & is_stiff,
            ~is_inverse & ~is_stiff,
        )
        return [x[:, group][:, costs[group].argmin()] for group in groups if group.any()]

    def lowest(self, start: Floats, held: int | None = None) -> tuple[Floats, float]:
        """Return the nearest minimum and its χ², with one unknown held if that is given."""
        free = np.flatnonzero(self.is_free & (np.arange(3) != held))
        steps = _STEP * np.eye(3)[:, free]

        def whole(part: Floats) -> Floats:
            x = start.copy()
            x[free] = part
            return x

        # The theory takes no longer for a few rods than for one, so the slopes come with the value.
        @lru_cache(1)
        def misses(*part: float) -> Floats:
            x = whole(np.array(part))[:, None] + np.column_stack([np.zeros(3), steps])
            expected = self._expected(x[..., None]).swapaxes(0, 1)
            return np.asarray(((expected - self.values) / self.sigmas)[:, self.is_measured])

        found = least_squares(
            lambda part: misses(*part)[0],
            np.clip(start[free], *self.bounds[free].T),
            lambda part: (misses(*part)[1:] - misses(*part)[0]).T / _STEP,
            self.bounds[free].T,
            ftol=1e-3,
            xtol=1e-5,
            max_nfev=40,
        )
        return whole(found.x), 2 * found.cost

    def end(self, accepted: list[Floats], k: int, side: int, least: float, rise: float) -> float:
        """Return where χ², with the other unknowns fitted anew, has risen by `rise`."""
        inner = max(accepted, key=lambda x: side * x[k])
        if not self.is_free[k]:
            return float(inner[k])
        # The root of the rise is nearly linear in the unknown, and the others follow linearly too.
        reached, beyond, overshoot = 0.0, math.nan, math.nan
        step, direction = 0.1 * side, np.eye(3)[k]
        for _ in range(_MOST_STEPS):
            value = float(np.clip(inner[k] + step, *self.bounds[k]))
            if value == inner[k]:
                return side * math.inf
            x, found = self.lowest(inner + (value - inner[k]) * direction, held=k)
            x[k], share = value, math.sqrt(max(0, found - least) / rise)
            direction = (x - inner) / (value - inner[k])
            slope = side * max(share - reached, 1e-9) / abs(value - inner[k])
            if abs(share - 1) < 0.02:
                return float(value + (1 - share) / slope * (abs(share - reached) > 0.04))
            if share < 1:
                step = side * min(abs((1 - share) / slope), 5 * abs(step))
                inner, reached = x, share
            else:
                beyond, overshoot = value, share
            if abs(beyond - inner[k]) < 0.003:
                break
            if not math.isnan(beyond):
                step = (beyond - inner[k]) * np.clip(
                    (1 - reached) / (overshoot - reached), 0.1, 0.9
                )
        return float(beyond) if not math.isnan(beyond) else side * math.inf
