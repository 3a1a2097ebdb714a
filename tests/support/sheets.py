"""Folded sheets that are built from their cross-section."""

import numpy as np

from memrods.analysis.estimators.assembly import AssemblyOrder, Tubules
from memrods.analysis.estimators.connected_stripes import ConnectedStripes
from memrods.analysis.estimators.folds import SpanningFold
from memrods.analysis.estimators.gathering import Gathering
from memrods.analysis.estimators.phases import classify
from memrods.analysis.observables import Combined
from memrods.analysis.reading import make_universe

BOND, ROWS = 1.15, 36
WIDTH = ROWS * BOND


def section(pieces):
    """Return points, normals, types and piece numbers along (type, particles, turn) pieces."""
    kinds, counts, turns = map(np.array, zip(*pieces, strict=True))
    turn = np.repeat(np.radians(turns) / counts, counts)
    slope = -np.cumsum(turn) + np.radians(turns[0]) / 2
    steps = BOND * np.column_stack([np.cos(slope), np.sin(slope)])
    normals = np.column_stack([-np.sin(slope + turn / 2), np.cos(slope + turn / 2)])
    which = np.repeat(np.arange(len(pieces)), counts)
    return np.cumsum(steps, axis=0) - steps, normals, kinds[which], which, steps[:, 0].sum()


def sheet(pieces, noise=0.0, rows=range(ROWS), shift=(0, 0), seed=0):
    """Draw a section along y. Only `rows` hold rods. It winds in x and z by `shift`."""
    points, normals, kinds, which, period = section(pieces)
    row, k = np.divmod(np.arange(ROWS * len(points)), len(points))
    y = row * BOND
    positions = np.column_stack([points[k, 0], y, points[k, 1] + 200])
    phase = 2 * np.pi * y / WIDTH
    positions[:, [0, 2]] += np.outer(np.sin(phase), shift)
    lean = -2 * np.pi / WIDTH * np.cos(phase) * (normals[k] @ shift)
    orientations = np.column_stack([normals[k, 0], lean, normals[k, 1]])
    orientations /= np.linalg.norm(orientations, axis=1, keepdims=True)
    types = np.where(np.isin(row, rows), kinds[k], 1)
    molecules = np.where(types > 1, 1 + row * len(pieces) + which[k], 0)
    return shaken(positions, orientations, types, molecules, [period, WIDTH, 400], noise, seed)


def shaken(positions, orientations, types, molecules, box, noise, seed):
    random = np.random.default_rng(seed)
    positions = (positions + random.normal(0, noise, positions.shape)) % box
    orientations = orientations + random.normal(0, noise, positions.shape)
    return make_universe(
        positions, box, types=types, molecules=molecules, orientations=orientations
    )


def pleats(turn, wall, kinds=(2, 3), periods=2):
    walls = [(1, wall, 0)] * bool(wall)
    return [(kinds[0], 10, turn), *walls, (kinds[1], 10, -turn), *walls] * periods


def bump(flat):
    """A ridge between two valleys, and level membrane."""
    return [(2, 10, 120), (1, 2, 0), (3, 10, -60), (1, flat, 0), (3, 10, -60), (1, 2, 0)]


def named(universe):
    """Return a sheet's order parameters, and the name of its phase."""
    kinds = AssemblyOrder, ConnectedStripes, Gathering, SpanningFold, Tubules
    order = Combined(universe, [kind(universe) for kind in kinds]).measure(universe.trajectory.ts)
    return order, classify(order)
