"""The free energy between two rods, from runs in which a spring holds them at several distances."""

import logging
from collections.abc import Sequence
from typing import Final, NamedTuple

import numpy as np

from memrods.analysis.periodic import Floats

_BLOCKS: Final = 4
_MOST_SAMPLES: Final = 600
"""Of one run. More would be correlated, and only slow the solver."""


class Window(NamedTuple):
    distance: float
    spring: float
    replicas: Sequence[Floats]
    """For each run, the vectors between the two centres."""


class Profile(NamedTuple):
    free_energy: Floats
    """In kT, for each bin. Its mean over the farthest third is 0."""
    error: Floats
    overlap: Floats
    """Of each window with the next, from MBAR's overlap matrix."""


def free_energy(windows: Sequence[Window], edges: Floats) -> Profile:
    """Return −ln g(r) by MBAR, where r is the distance in the plane, and `edges` bound its bins.

    The errors are a jackknife's: over the replicas if there are three, or else over stretches.
    """
    count = min(len(window.replicas) for window in windows)
    parts = []
    for window in windows:
        runs = [run[:: len(run) // _MOST_SAMPLES + 1] for run in window.replicas]
        stretches = zip(*(np.array_split(run, _BLOCKS) for run in runs), strict=True)
        parts.append(runs[:count] if count >= 3 else list(map(np.concatenate, stretches)))
    whole, overlap = _solve(windows, [np.concatenate(own) for own in parts], edges)
    without = np.array(
        [
            _solve(windows, [np.concatenate(own[:k] + own[k + 1 :]) for own in parts], edges)[0]
            for k in range(len(parts[0]))
        ]
    )
    return Profile(whole, np.sqrt((len(without) - 1) * without.var(axis=0)), overlap)


def _solve(
    windows: Sequence[Window], samples: list[Floats], edges: Floats
) -> tuple[Floats, Floats]:
    # On import, it warns of an optional accelerator and of time series, and we use neither.
    logging.getLogger("pymbar").setLevel(logging.ERROR)
    from pymbar import MBAR

    vectors = np.concatenate(samples)
    apart = np.linalg.norm(vectors, axis=1)
    biases = np.array([w.spring / 2 * (apart - w.distance) ** 2 for w in windows])
    # The last state has no spring and no samples.
    mbar = MBAR(np.vstack([biases, 0 * apart]), [*map(len, samples), 0], solver_protocol="robust")
    found = np.histogram(np.hypot(*vectors.T[:2]), edges, weights=mbar.weights()[:, -1])[0]
    energies = -np.log(np.where(found > 0, found, np.nan) / np.diff(edges**2))
    far = energies[-max(1, len(energies) // 3) :]
    return energies - np.nanmean(far), np.diag(mbar.compute_overlap()["matrix"], 1)[:-1]
