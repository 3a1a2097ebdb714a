"""Pores in a membrane, and pieces that have come off it."""

import numpy as np

from memrods.analysis.clusters import close_pairs, cluster_labels
from memrods.analysis.observables.base import Observable, RunFacts
from memrods.analysis.periodic import Box, Floats, Integers, Timestep, Universe, box_of
from memrods.analysis.winding import components

NEIGHBOURHOOD = 2.4
"""The range of the model's attraction, in σ. Particles farther apart do not hold together."""
OPEN_ANGLE = np.radians(100.0)
"""A particle is on a rim if it has no neighbour within a wedge of this angle in its plane."""
MIN_RIM = 8
"""Fewer rim particles than this are a passing vacancy, not a pore."""
MIN_FRAGMENT = 10
"""Smaller pieces are evaporated particles, which an intact membrane also has."""

# Only particles whose neighbours lie to one side, by this much on average (σ), can be on a rim.
_LOPSIDED = 0.25


class Rupture(Observable):
    """Counts of `n_pores` (free edges), `n_fragments` and `n_stray` particles outside them all.

    `ruptured` is 0 for one fragment with no pore, and 1 otherwise. Only positions are used.
    """

    shown_on = ()

    @classmethod
    def suits(cls, run: RunFacts) -> bool:
        return run.geometry != "strip"

    def __init__(self, universe: Universe) -> None:
        super().__init__(universe)
        self.units = {"n_pores": "", "n_fragments": "", "n_stray": "particles", "ruptured": ""}

    def measure(self, ts: Timestep) -> dict[str, float]:
        positions, box = ts.positions.astype(np.float64), box_of(ts)
        pairs = close_pairs(positions, box, NEIGHBOURHOOD)
        pieces = components(len(positions), pairs)
        is_fragment = np.bincount(pieces) >= MIN_FRAGMENT
        rim = _rim_particles(positions, box, pairs)
        rim = rim[is_fragment[pieces[rim]]]
        rim_sizes = np.bincount(cluster_labels(positions[rim], box, NEIGHBOURHOOD))
        pores, fragments = int((rim_sizes >= MIN_RIM).sum()), int(is_fragment.sum())
        return {
            "n_pores": pores,
            "n_fragments": fragments,
            "n_stray": int((~is_fragment[pieces]).sum()),
            "ruptured": int(pores > 0 or fragments != 1),
        }


def _rim_particles(positions: Floats, box: Box, pairs: Integers) -> Integers:
    count, (first, second) = len(positions), pairs.T
    bonds = box.minimum_image(positions.take(second, axis=0) - positions.take(first, axis=0))
    pull = [np.bincount(first, b, count) - np.bincount(second, b, count) for b in bonds.T]
    lopsided = np.linalg.norm(pull, axis=0) > _LOPSIDED * np.bincount(pairs.ravel(), None, count)
    forward, backward = lopsided[first], lopsided[second]
    owners = np.concatenate([first[forward], second[backward]])
    if not len(owners):
        return owners
    order = np.argsort(owners, kind="stable")
    spokes = np.concatenate([bonds[forward], -bonds[backward]])[order]
    candidates, starts, sizes = np.unique(owners[order], return_index=True, return_counts=True)
    rim: Integers = candidates[_widest_wedges(spokes, starts, sizes) > OPEN_ANGLE]
    return rim


def _widest_wedges(spokes: Floats, starts: Integers, sizes: Integers) -> Floats:
    """For each run of vectors to neighbours, find the widest empty angle in their best plane."""
    owner = np.repeat(np.arange(len(starts)), sizes)
    offsets = spokes - (np.add.reduceat(spokes, starts) / sizes[:, None])[owner]
    axes = np.linalg.eigh(np.add.reduceat(offsets[:, :, None] * offsets[:, None], starts))[1]
    in_plane = np.einsum("ij,ijk->ki", spokes, axes[owner, :, 1:])
    angles = np.arctan2(*in_plane)
    angles = angles[np.argsort(angles + 8.0 * owner)]
    wedges = np.diff(angles, prepend=0.0)
    wedges[starts] = angles[starts] + 2 * np.pi - angles[starts + sizes - 1]
    widest: Floats = np.maximum.reduceat(wedges, starts)
    return widest
