"""Gauss-Legendre rules that resolve a Boltzmann peak of any width."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.legendre import leggauss

from ._arguments import Array


def unit_rule(order: int) -> tuple[Array, Array]:
    """Return nodes and weights on [0, 1]."""
    nodes, weights = leggauss(order)
    return (nodes + 1) / 2, weights / 2


_NODES, _WEIGHTS = unit_rule(16)


def graded_cuts(centre: float, finest: float) -> Array:
    """Return points whose distance from `centre` doubles from `finest` until it passes π/2."""
    offsets = finest * 2.0 ** np.arange(np.ceil(np.log2(np.pi / finest)))
    return np.concatenate([centre - offsets, [centre], centre + offsets])


def integrate_bins(function: Callable[[Array], Array], edges: Array, cuts: Array) -> Array:
    """Integrate between consecutive `edges`, splitting at `cuts`. Leading axes are kept."""
    points = np.sort(np.concatenate([edges, cuts[(cuts > edges[0]) & (cuts < edges[-1])]]))
    widths = np.diff(points)
    panels = function(points[:-1, None] + widths[:, None] * _NODES) @ _WEIGHTS * widths
    return np.add.reduceat(panels, np.searchsorted(points, edges[:-1]), axis=-1)
