"""The systems that are timed, set up by the very deck that the workflow ships."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from memrods.workflows.benchmark.instance import Instance
from memrods.workflows.folder import RunFolder
from memrods.workflows.geometry import (
    Flat,
    Geometry,
    Scattered,
    Start,
    Stripes,
    Tube,
    Vesicle,
)
from memrods.workflows.prepare.deck import render_deck
from memrods.workflows.prepare.inputs import prepare
from memrods.workflows.settings.model import ROD_SEGMENTS, TIMESTEP
from memrods.workflows.simulation import InclusionType, RodType, Simulation

PAPER_PARTICLES = 25_600
CURVATURE = 0.4


@dataclass(frozen=True)
class System:
    """A simulation that runs for `simulation.steps` first, and is then repeated in x and y."""

    simulation: Simulation
    copies: tuple[int, int] = (1, 1)

    def settle(self, folder: Path) -> None:
        """Leave the settled state in `folder`, where `load` finds it."""
        prepare(RunFolder(folder), self.simulation)
        with Instance(folder) as instance:
            instance.execute(started(self.simulation))
            instance.execute(f"run {self.simulation.steps}\nwrite_data system.data nocoeff")

    def with_model(self, name: str) -> Self:
        rods = tuple(_rod(rod.curvature, rod.count, name) for rod in self.simulation.rods)
        return replace(self, simulation=self.simulation.model_copy(update={"rods": rods}))

    def load(self, change: str = "") -> str:
        """Return the commands that set the settled system up. `change` acts on box and atoms."""
        system = render_deck(self.simulation, "system")
        repeat = f"replicate {self.copies[0]} {self.copies[1]} 1" if max(self.copies) > 1 else ""
        return "\n".join(
            [system, repeat, change, render_deck(self.simulation, "model", "dynamics")]
        )


def started(simulation: Simulation) -> str:
    """Return the commands that take a built folder to where its recorded run would begin."""
    return render_deck(simulation, "system", "model", "gentle_start", "dynamics")


def _rod(curvature: float, count: int, model: str) -> RodType:
    return RodType.model_validate({"curvature": curvature, "count": count, "model": model})


def with_rods(
    particles: int,
    steps: int,
    fractions: tuple[float, float] = (0.1, 0.2),
    ratio: float = 0.5,
    geometry: Geometry | None = None,
    start: Start | None = None,
    model: str = "supple",
) -> Simulation:
    """Return the paper's two kinds of rods, by default on its tensionless flat membrane."""
    rods = tuple(
        _rod(curvature, round(fraction * particles / ROD_SEGMENTS), model)
        for curvature, fraction in zip((CURVATURE, -ratio * CURVATURE), fractions, strict=True)
    )
    return Simulation(
        particles=particles,
        steps=steps,
        frame_every=steps,
        seed=1,
        rods=rods,
        geometry=geometry or Flat(),
        start=start or Scattered(),
        tension=None if geometry else 0.0,
    )


def flat(particles: int, timestep: float = TIMESTEP) -> System:
    return System(with_rods(particles, steps=500).model_copy(update={"timestep": timestep}))


def binding(particles: int) -> System:
    """Return the flat system, with inclusions that cover about a fifth of it."""
    kind = InclusionType(curvature=0.05, count=0, chemical_potential=-1.3)
    return System(flat(particles).simulation.model_copy(update={"inclusions": (kind,)}))


def attraction(particles: int) -> System:
    """Return the flat system, in which each kind of rod attracts itself."""
    changes = {"attractions": ((2, 2, 0.1), (3, 3, 0.1))}
    return System(flat(particles).simulation.model_copy(update=changes))


def assembled() -> dict[str, System]:
    """Return curved states. Two settle at a fraction of the paper's size, to save time."""
    stripes = with_rods(6400, 10_000, ratio=0.75, start=Stripes(periods=2))
    tubule = with_rods(3200, 10_000, fractions=(0.3, 0), geometry=Tube(radius=3.5))
    vesicle = with_rods(9600, 5000, fractions=(0.25, 0.25), ratio=0.375, geometry=Vesicle())
    return {
        "stripes": System(stripes, (2, 2)),
        "tubule": System(tubule, (8, 1)),
        "vesicle": System(vesicle),
    }
