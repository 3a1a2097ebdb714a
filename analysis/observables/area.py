"""The projected area of a sheet."""

from memrods.analysis.observables.base import Observable
from memrods.analysis.periodic import Timestep, Universe, box_of


class ProjectedArea(Observable):
    """`area_xy` = Lx Ly, in σ²."""

    shown_on = ("flat",)

    def __init__(self, universe: Universe) -> None:
        super().__init__(universe)
        self.units = {"area_xy": "σ^2"}

    def measure(self, ts: Timestep) -> dict[str, float]:
        return {"area_xy": float(box_of(ts).lengths[:2].prod())}
