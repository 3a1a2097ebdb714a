"""Rods that bind from a solution, and leave for it."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Final, Self

from pydantic import Field, model_validator

from memrods.workflows.features.binding import Concentration, binding_inclusions, require_both
from memrods.workflows.settings import model
from memrods.workflows.settings.additions import Addition
from memrods.workflows.settings.condition import Condition
from memrods.workflows.settings.diffusion import nominal_tau
from memrods.workflows.settings.feature import Feature, Figure, Reference
from memrods.workflows.settings.keys import Key, Ramped, number
from memrods.workflows.settings.kinds import PERCENT, Rod
from memrods.workflows.settings.long_steps import particle_mass
from memrods.workflows.settings.quantities import RodConstants
from memrods.workflows.settings.simulation import RodType, Simulation

REFERENCE_TENSION: Final = 20.0
"""In kT/r_rod². Without tension, the energy of a rod would depend on the size of the sheet."""
_REFERENCE_PARTICLES: Final = 1024
_REFERENCE_REPLICAS: Final = 4
_WARM_UP, _PROBE_WARM_UP = 1500, 800
"""In τ0, for rods of up to `_SHORT_ROD` particles. Longer ones climb more slowly."""
_SHORT_ROD: Final = 7
_ENTRIES: Final = "proteins", "half_bound", "arrivals", "departures", "excess"
"""Of the fix's vector, for each type of rod."""
_OF_A_ROD: Final[set[str]] = {
    "curvature",
    "segments",
    "side_curvature",
    "stiffness",
    *RodConstants.model_fields,
}
_FIX: Final = """
# Rods bind from a solution. Each type has its length, its mu (kT) and the mass of its particles.
# exp(mu - excess) is their coverage on a flat membrane, where they do not meet.
{variables}fix             reservoir all meshless/reservoir 1 1.0 ${{seed}} {rods} &
                half_bound {half_bound} warm_up ${{warm_up}} follow ${{ramp_left}}
"""
_UPTAKE: Final = Figure(
    "uptake",
    "The share of the membrane that whole rods cover, against the reservoir. Dashed: rods on a "
    "flat membrane that do not meet. An open symbol has not settled.",
    f"{__name__}.uptake",
)
Share = Annotated[float, Field(ge=0, le=1e6)]


class ReservoirKeys(Rod):
    reservoir: Annotated[Share | None, Key(), PERCENT] = None
    """In place of `fraction`: the coverage that the solution gives a flat membrane, if the rods
    do not meet."""
    initial_reservoir: Annotated[Share | None, PERCENT] = None
    concentration: Annotated[Concentration | None, Key("µM")] = None
    """In the solution. It sets `reservoir` to concentration/kd."""
    initial_concentration: Concentration | None = None
    kd: Annotated[Concentration | None, Key("µM")] = None
    probe: Annotated[bool, Key()] = False
    """In place of `fraction`: one rod comes and goes, to measure its excess chemical potential."""
    excess: Annotated[float | None, Key("kT")] = None
    """That on the flat membrane, if it is known. By default the study measures it."""

    @property
    def binds(self) -> bool:
        return self.probe or self.solution is not None

    @property
    def solution(self) -> float | None:
        """`reservoir`, however it was given."""
        return self.concentration / self.kd if self.concentration and self.kd else self.reservoir

    @model_validator(mode="after")
    def _check_solution(self) -> Self:
        require_both(self.concentration, self.kd)
        if self.excess is not None and self.solution is None:
            raise ValueError("excess needs a `reservoir` or a `concentration`")
        for key in "initial_curvature", "initial_side_curvature":
            if self.binds and getattr(self, key) is not None:
                raise ValueError(
                    f"{key}: the shape of a rod that binds cannot follow a ramp, since the "
                    "reservoir is measured for one shape. Change it in a stage without `ramp`"
                )
        return self

    def ramp_start(self, key: str, earlier: Self) -> float | None:
        """The solution goes on from where it was, however the two stages give it."""
        if key == "reservoir":
            return earlier.solution
        if key == "concentration":
            return earlier.solution * self.kd if earlier.solution and self.kd else None
        return super().ramp_start(key, earlier)

    def counts(self, condition: Any) -> dict[str, int]:
        given = {"reservoir": self.reservoir, "concentration": self.concentration}
        keys = [key for key, value in given.items() if value is not None] + ["probe"] * self.probe
        return super().counts(condition) | dict.fromkeys(keys, 0)

    def run_fields(self, condition: Any) -> dict[str, Any]:
        fields = super().run_fields(condition)
        for key, value in self.in_sigma("concentration", "initial_concentration").items():
            fields[key.replace("concentration", "reservoir")] = float(f"{value / self.kd:.9g}")
        return fields


class ExchangeKeys(Condition):
    half_bound: float = Field(default=0.005, gt=0, le=0.1)
    """The share of the particles that is in chains on their way in or out."""
    warm_up: float | None = Field(default=None, gt=0, le=1000)
    """In τ. It is not recorded."""
    reference_duration: float = Field(default=15, gt=0, le=1000)
    """In τ, of each of the four sheets that measure what a reservoir means."""


class ReservoirType(RodType):
    reservoir: Share | None = None
    """With it, `count` is only the number at the start."""
    initial_reservoir: Share | None = None
    probe: bool = False
    excess: float | None = None
    """The excess chemical potential on a flat membrane. Without it, a job needs `references`."""

    @property
    def binds(self) -> bool:
        return self.probe or self.reservoir is not None


class InReservoir(Simulation):
    half_bound: float = Field(default=0.005, gt=0, le=0.1)
    warm_up_steps: int | None = Field(default=None, ge=100, le=1_000_000_000)
    reference_duration: float | None = None
    """It tells runs apart whose reservoirs were measured for different times."""

    def binding_rods(self) -> dict[int, ReservoirType]:
        return {n: rod for n, rod in self.types_with(ReservoirType).items() if rod.binds}

    @model_validator(mode="after")
    def _check_reservoir(self) -> Self:
        if not (rods := self.binding_rods().values()):
            return self
        if binding_inclusions(self):
            raise ValueError("rods and inclusions cannot both bind from a solution in one run")
        if len(rods) > 1 and any(rod.probe for rod in rods):
            raise ValueError("probe: no other type of rod may bind beside a probe")
        if self.start.kind == "pair":
            raise ValueError("rods that bind from a solution cannot go with a held pair")
        return self


class Reservoir(Feature[ExchangeKeys, InReservoir]):
    models = ReservoirKeys, ExchangeKeys, ReservoirType, InReservoir

    def check_stage(self, condition: ExchangeKeys, parent: ExchangeKeys | None) -> None:
        for name, rod in parent.rods.items() if parent else ():
            if rod.binds and not condition.rods[name].binds:
                raise ValueError(
                    f"rods.{name}: their number is not known beforehand, so later stages need a "
                    "reservoir too. With `reservoir: 0` they leave"
                )

    def adjust(self, condition: ExchangeKeys, fields: dict[str, Any]) -> None:
        if not any(rod.binds for rod in condition.rods.values()):
            return
        fields["half_bound"] = condition.half_bound
        if any(self.references(condition)):
            fields["reference_duration"] = condition.reference_duration
        if condition.warm_up:
            time = condition.warm_up * nominal_tau(condition.friction)
            fields["warm_up_steps"] = _steps(time, condition.timestep or model.TIMESTEP)

    def references(self, condition: ExchangeKeys) -> Iterator[Reference]:
        for atom_type, (name, rod) in enumerate(condition.kinds_with(ReservoirKeys).items(), 2):
            if rod.solution is None or rod.excess is not None:
                continue
            alone = rod.model_dump(include=_OF_A_ROD) | {"probe": True}
            # Its own particles attract each other too.
            if energy := getattr(rod, "attraction", {}).get(name):
                alone["attraction"] = {"probe": energy}
            # The box is wider than two rods, and than the range of their bending.
            particles = max(_REFERENCE_PARTICLES, (2 * rod.segments + 12) ** 2)
            duration = condition.reference_duration
            yield Reference(
                f"excess{atom_type}",
                "excess_2",
                {"rods": {"probe": alone}, "particles": particles, "tension": REFERENCE_TENSION}
                | {"duration": duration, "frame_interval": duration / 4}
                | {"replicas": _REFERENCE_REPLICAS, "timestep": condition.timestep},
            )

    def addition(self, run: InReservoir) -> Addition:
        if not (rods := run.binding_rods()):
            return Addition()
        solved = {n: rod for n, rod in rods.items() if not rod.probe}
        variables = (
            f'variable        mu{n} equal "{_potential(n, rod)}"\n' for n, rod in solved.items()
        )
        words = (
            f"rod {n} {rod.segments} {'alone' if rod.probe else f'v_mu{n}'} "
            f"mass {number(particle_mass(rod, run))}"
            for n, rod in rods.items()
        )
        slowness = max(1, *(rod.segments / _SHORT_ROD for rod in rods.values()))
        time = slowness * (_WARM_UP if solved else _PROBE_WARM_UP)
        names = [f"{entry}_{n}" for n in rods for entry in _ENTRIES]
        return Addition(
            data_keywords=" extra/bond/per/atom 2 extra/angle/per/atom 3",
            measured=tuple(f"excess{n}" for n, rod in solved.items() if rod.excess is None),
            forces=_FIX.format(
                variables="".join(variables),
                rods=" ".join(words),
                half_bound=number(run.half_bound),
            ),
            warm_up=run.warm_up_steps or _steps(time, run.timestep),
            series={name: f"f_reservoir[{k}]" for k, name in enumerate(names, start=1)},
            shown={f"excess_{n}": "kT" for n in rods.keys() - solved.keys()},
            exchanging_types=tuple(solved),
            methods=(
                "Rods were exchanged with the solution by grand canonical Monte Carlo moves, "
                "through stages of rising stiffness. These give the equilibrium, and not the "
                "kinetics of binding.",
            ),
            facts={"binding_types": tuple(rods)},
            lacking_on_gpu=("rods that bind from a solution",),
        )

    def figures(self, condition: ExchangeKeys) -> list[Figure]:
        rods = condition.kinds_with(ReservoirKeys).values()
        return [_UPTAKE] if any(rod.solution is not None for rod in rods) else []


def _steps(time: float, timestep: float) -> int:
    return 100 * math.ceil(time / timestep / 100)


def _potential(atom_type: int, rod: ReservoirType) -> str:
    """Return mu as a formula. A ramp is even in mu, unless it starts or ends with no protein."""
    excess = f"v_excess{atom_type}" if rod.excess is None else f"({number(rod.excess)})"
    start, end = ramp = rod.ramped("reservoir")
    if start and end:
        return f"{Ramped(math.log(start), math.log(end)).formula} + {excess}"
    return f"ln({ramp.formula}{' + 1e-30' * (0 in ramp)}) + {excess}"
