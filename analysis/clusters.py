"""Single-linkage clusters of points in a periodic box."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from memrods.analysis.periodic import Box, Floats, Integers


def close_pairs(points: Floats, box: Box, cutoff: float) -> Integers:
    """Return the index pairs (i < j) of points that are less than `cutoff` apart."""
    pairs: Integers = box.tree(points).query_pairs(np.nextafter(cutoff, 0), output_type="ndarray")
    return pairs


def components(count: int, pairs: Integers) -> Integers:
    """Label `count` points from 0 upwards, so that linked points share a label."""
    graph = coo_array((np.ones(len(pairs), dtype=bool), tuple(pairs.T)), shape=(count, count))
    labels: Integers = connected_components(graph, directed=False)[1].astype(np.int64)
    return labels


def cluster_labels(points: Floats, box: Box, cutoff: float) -> Integers:
    """Label the clusters in which each point is less than `cutoff` from another."""
    return components(len(points), close_pairs(points, box, cutoff))
