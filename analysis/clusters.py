"""Single-linkage clusters of points in a periodic box."""

import numpy as np

from memrods.analysis.periodic import Box, Floats, Integers
from memrods.analysis.winding import components

__all__ = ["close_pairs", "cluster_labels", "components"]


def close_pairs(points: Floats, box: Box, cutoff: float) -> Integers:
    """Return the index pairs (i < j) of points that are less than `cutoff` apart."""
    pairs: Integers = box.tree(points).query_pairs(np.nextafter(cutoff, 0), output_type="ndarray")
    return pairs


def cluster_labels(points: Floats, box: Box, cutoff: float) -> Integers:
    """Label the clusters in which each point is less than `cutoff` from another."""
    return components(len(points), close_pairs(points, box, cutoff))
