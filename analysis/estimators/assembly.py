"""Order parameters for two kinds of rods on a sheet.

The thresholds come from geometry, and the tests hold them against constructed states. None is
fitted to a simulation.
"""

import math
from dataclasses import dataclass
from typing import Final

import numpy as np
from numpy.typing import NDArray

from memrods.analysis.clusters import cluster_labels
from memrods.analysis.observables import Observable
from memrods.analysis.periodic import Box, Floats, Timestep, Universe, box_of
from memrods.analysis.rods import Rods
from memrods.analysis.units import R_ROD

BAND_SIZE: Final = 3
"""The fewest rods in a cluster that counts as a band."""
TIP_CONTACT: Final = 0.3 * R_ROD
TIP_ALIGNMENT: Final = 0.5
"""Two rods meet tip to tip if the tips are in contact and the axes turn by less than 60°."""
CURLED_NORMAL: Final = math.sin(math.pi / 3) / (math.pi / 3)
"""The length of the mean normal of a band that turns evenly through a third of a circle."""


@dataclass(frozen=True)
class RodSet:
    """Rods of one kind. Each array has a row of three numbers for each rod."""

    centres: Floats
    end_to_end: Floats
    normals: Floats

    def tips(self) -> tuple[Floats, Floats]:
        """Return positions and outward directions of all heads, followed by all tails."""
        half = np.concatenate([self.end_to_end, -self.end_to_end]) / 2
        positions = np.tile(self.centres, (2, 1)) + half
        return positions, half / np.linalg.norm(half, axis=1, keepdims=True)


def order_parameters(first: RodSet, second: RodSet, box: Box) -> dict[str, float]:
    """Return four shares of the rods of the first kind.

    banded: in a band. The other three count only such rods.
    legged: with a rod of the second kind at each tip.
    curled: in a band that bends along its long axis, as the rim of a tubule does.
    stripe_order: joined to another banded rod by a rod of the second kind, tip to tip to tip.
    """
    labels = cluster_labels(first.centres, box, R_ROD / 2)
    sizes = np.bincount(labels)
    banded = sizes[labels] >= BAND_SIZE
    normals = np.stack([np.bincount(labels, column) / sizes for column in first.normals.T])
    curled = np.linalg.norm(normals, axis=0)[labels] < CURLED_NORMAL

    own, other = _tip_contacts(first, second, box)
    in_band = np.tile(banded, 2)[own]
    own, other = own[in_band], other[in_band]
    bridges = np.tile(_touched(other, second).all(axis=0), 2)
    return {
        "banded": float(banded.mean()),
        "legged": float(_touched(own, first).all(axis=0).mean()),
        "curled": float((banded & curled).mean()),
        "stripe_order": float(_touched(own[bridges[other]], first).any(axis=0).mean()),
    }


class AssemblyOrder(Observable):
    """The `order_parameters` of the rods of atom type 2, with those of type 3 as second kind."""

    def __init__(self, universe: Universe) -> None:
        super().__init__(universe)
        self.units = dict.fromkeys(("banded", "legged", "curled", "stripe_order"), "")
        self._rods = Rods(universe)
        molecules = universe.atoms.resids[self._rods.indices]
        self._rod_of_atom = np.searchsorted(self._rods.molecules, molecules)

    def measure(self, ts: Timestep) -> dict[str, float]:
        rods = self._rods
        normals = np.zeros((len(rods), 3))
        np.add.at(normals, self._rod_of_atom, ts.data["orientations"][rods.indices])
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        fields = rods.centres(ts), rods.end_to_end(ts), normals
        first, second = (RodSet(*(f[rods.types == kind] for f in fields)) for kind in (2, 3))
        return order_parameters(first, second, box_of(ts))


def _tip_contacts(
    first: RodSet, second: RodSet, box: Box
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    (tips_1, outward_1), (tips_2, outward_2) = first.tips(), second.tips()
    near = box.tree(tips_1).sparse_distance_matrix(
        box.tree(tips_2), TIP_CONTACT, output_type="ndarray"
    )
    facing = (outward_1[near["i"]] * outward_2[near["j"]]).sum(axis=1) < -TIP_ALIGNMENT
    return near["i"][facing], near["j"][facing]


def _touched(tips: NDArray[np.intp], rods: RodSet) -> NDArray[np.bool_]:
    """Return which tips are listed, as a row of heads and a row of tails."""
    return np.isin(np.arange(2 * len(rods.centres)), tips).reshape(2, -1)
