"""How hard rods bend a sheet, read from the long waves of its height."""

from collections.abc import Mapping
from typing import Final

import numpy as np

from memrods.analysis.estimators.height_grid import height_grid
from memrods.analysis.observables import Observable, RunFacts
from memrods.analysis.periodic import Timestep, Universe, box_of, whole_positions
from memrods.analysis.rods import Rods

Q_MAX: Final = 0.3
"""In 1/σ. Longer waves than this hardly feel tilt, protrusions or the zigzag of a rod."""


class RodMoment(Observable):
    """`moment`: M/κ, for a few rods on a tensionless sheet, and their `span` from end to end.

    A rod with the bending moment M has the energy M (h′ at its head − h′ at its tail). So the mean
    height around given rods is known up to M/κ, which is fitted. `signs` says, by atom type, which
    rods have the moment M and which −M. One frame is mostly thermal noise, but has no bias.
    """

    @classmethod
    def suits(cls, run: RunFacts) -> bool:
        return False

    def __init__(self, universe: Universe, signs: Mapping[int, float]) -> None:
        super().__init__(universe)
        self.units = {"moment": "", "span": "σ"}
        self._rods = Rods(universe)
        self._signs = np.array([signs[kind] for kind in self._rods.types])

    def measure(self, ts: Timestep) -> dict[str, float]:
        lengths = box_of(ts).lengths[:2]
        heights = height_grid(whole_positions(ts), lengths)
        waves = np.stack(np.meshgrid(*2 * [np.fft.fftfreq(len(heights))], indexing="ij"), axis=-1)
        q = 2 * np.pi * waves * len(heights) / lengths
        squares = (q**2).sum(axis=-1)
        used = (squares > 0) & (squares <= Q_MAX**2)
        if not used.any():
            raise ValueError(f"a sheet {lengths[0]:.0f} σ wide has no wave long enough to fit")
        # Bilinear weights smooth the field.
        amplitudes = (np.fft.fft2(heights) / heights.size / np.sinc(waves).prod(-1) ** 2)[used]

        chords = self._rods.end_to_end(ts)[:, :2]
        spans = np.linalg.norm(chords, axis=1)
        along, phases = q[used] @ chords.T, q[used] @ self._rods.centres(ts)[:, :2].T
        source = (2 * along / spans * np.sin(along / 2) * np.exp(-1j * phases)) @ self._signs
        # The mean amplitude is (M/κ) source / (A q⁴), and its thermal variance falls as 1/q⁴.
        overlap = np.vdot(source, amplitudes).real * lengths.prod()
        moment = overlap / (np.abs(source / squares[used]) ** 2).sum()
        return {"moment": float(moment), "span": float(spans.mean())}
