"""What a sheet without rods gives frame by frame: its true area, its spectrum, and D."""

import math
from collections import deque
from typing import Self

import numpy as np

from memrods.analysis.estimators.height_grid import height_grid, true_area
from memrods.analysis.estimators.spectrum import Shells
from memrods.analysis.observables import Observable, RunFacts
from memrods.analysis.periodic import Floats, Timestep, Universe, box_of, whole_positions
from memrods.analysis.reading import unwrapped_positions


class SheetElasticity(Observable):
    """`true_area` per particle, the compliance q⁴ A |h_q|² of each shell, and its limit at q = 0.

    The column `compliance_5` is the shell (qL/2π)² = 5, and `compliance_0` is the limit, whose mean
    is kT/κ on a tensionless sheet.
    """

    shown_on = ()

    @classmethod
    def suits(cls, run: RunFacts) -> bool:
        return run.is_bare_sheet

    def __init__(self, universe: Universe) -> None:
        super().__init__(universe)
        side = box_of(universe.trajectory.ts).lengths[0]
        self._shells = Shells(round(math.sqrt(len(universe.atoms))), side)
        self._columns = [f"compliance_{square}" for square in (0, *self._shells.squares)]
        self.units = {"true_area": "σ^2"} | dict.fromkeys(self._columns, "1/kT")

    def measure(self, ts: Timestep) -> dict[str, float]:
        lengths = box_of(ts).lengths
        heights = height_grid(whole_positions(ts), lengths)
        shells = self._shells.compliances(heights, lengths[0])
        compliances = zip(self._columns, (self._shells.extrapolate(shells), *shells), strict=True)
        return {"true_area": true_area(heights, lengths) / ts.n_atoms} | dict(compliances)


class Diffusion(Observable):
    """`diffusion`: the slope of the in-plane mean square displacement, divided by four.

    The slope is taken between `lag` and twice `lag` before each frame, which leaves out the
    ballistic start. Frames are `interval` apart. The first frames have no value.
    """

    shown_on = ()

    @classmethod
    def suits(cls, run: RunFacts) -> bool:
        return run.is_bare_sheet

    @classmethod
    def for_run(cls, universe: Universe, run: RunFacts) -> Self:
        return cls(universe, run.frame_interval, run.diffusion_lag)

    def __init__(self, universe: Universe, interval: float, lag: float) -> None:
        super().__init__(universe)
        self.units = {"diffusion": "σ^2/τ0"}
        self._frames = max(1, round(lag / interval))
        self._lag = self._frames * interval
        self._history: deque[Floats] = deque(maxlen=2 * self._frames + 1)
        self._last_frame = -1
        self.memory = 2 * self._frames

    def measure(self, ts: Timestep) -> dict[str, float]:
        if ts.frame != self._last_frame + 1:
            self._history.clear()
        self._last_frame = ts.frame
        # In fractions of the box, the piston's stretching moves no particle.
        lengths = box_of(ts).lengths[:2]
        self._history.append(unwrapped_positions(ts)[:, :2] / lengths)
        if len(self._history) <= 2 * self._frames:
            return {"diffusion": math.nan}
        # The variance leaves out the drift of the whole sheet.
        long, short = (
            np.var((self._history[-1] - self._history[index]) * lengths, axis=0).sum()
            for index in (0, self._frames)
        )
        return {"diffusion": float(long - short) / (4 * self._lag)}
