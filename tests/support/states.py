"""Constructed membranes and rods, whose properties are known without the code under test."""

import numpy as np

AREA_PER_PARTICLE = 1.25


def sheet(side, noise=0.0, seed=0):
    """Return a triangular lattice at z = 0 that tiles its box, and the box's length."""
    spacing = np.sqrt(AREA_PER_PARTICLE)
    row, column = np.divmod(np.arange(side * side), side)
    flat = spacing * np.column_stack([column + row % 2 / 2 + 0.25, row + 0.5, 0 * row])
    return flat + np.random.default_rng(seed).normal(0, noise, flat.shape), side * spacing


def sphere(count, noise=0.0, seed=0):
    """Return an evenly covered sphere about the origin, and its radius."""
    radius = np.sqrt(count * AREA_PER_PARTICLE / (4 * np.pi))
    z = 1 - (2 * np.arange(count) + 1) / count
    turn, ring = np.pi * (3 - np.sqrt(5)) * np.arange(count), np.sqrt(1 - z**2)
    points = radius * np.column_stack([ring * np.cos(turn), ring * np.sin(turn), z])
    return points + np.random.default_rng(seed).normal(0, noise, points.shape), radius


def straight_rods(centres, direction=(1, 0, 0), segments=10):
    """Return the positions and molecule ids of parallel rods."""
    along = 1.15 * (np.arange(segments) - (segments - 1) / 2)[:, None] * np.asarray(direction)
    positions = (np.asarray(centres, dtype=float)[:, None] + along).reshape(-1, 3)
    return positions, np.repeat(np.arange(1, len(centres) + 1), segments)
