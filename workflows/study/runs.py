"""The runs of one condition, and the bare sheets that time them."""

from dataclasses import dataclass
from typing import Any, Final

from memrods.analysis.units import CURVATURE, LENGTH, TENSION, from_paper
from memrods.workflows import model
from memrods.workflows.config import validate
from memrods.workflows.experiment import Experiment, check_measures_diffusion, describe_run
from memrods.workflows.long_steps import plain_timestep
from memrods.workflows.simulation import RodType, Simulation
from memrods.workflows.study.config import Condition, Rod

_CALIBRATION_FRAME_INTERVAL: Final = 0.02
_CURVATURES_IN_NAME: Final = 4


@dataclass(frozen=True)
class Run:
    name: str
    replica: int
    simulation: Simulation


def with_plain_timestep(condition: Condition) -> Condition:
    rods = (RodType(**_rod_type(rod, condition.count(rod))) for rod in condition.rods.values())
    return condition.model_copy(update={"timestep": condition.timestep or plain_timestep(rods)})


def replicas_of(condition: Condition) -> tuple[Run, ...]:
    physics: dict[str, Any] = {
        "geometry": {"kind": condition.geometry}
        | _converted(LENGTH, radius=condition.radius, height=condition.height),
        "rods": [_rod_type(rod, condition.count(rod)) for rod in condition.rods.values()],
    }
    if condition.geometry == "flat":
        physics |= _converted(
            TENSION, tension=condition.tension, initial_tension=condition.initial_tension
        )
    timing = {"timestep": condition.timestep or model.TIMESTEP, "ramp": condition.ramp or 0}
    return _replicas(_label(condition), condition, condition, physics, timing)


def clocks_of(condition: Condition) -> tuple[Run, ...]:
    """Return the bare tensionless sheets that measure D at this condition's friction."""
    sheet = validate(
        Experiment,
        dict(condition.calibration)
        | {"frame_interval": _CALIBRATION_FRAME_INTERVAL, "friction": condition.friction},
        where="calibration",
    )
    check_measures_diffusion(sheet)
    label = f"calibration/sheet-n{sheet.particles}"
    return _replicas(label, condition, sheet, {"tension": 0.0}, {"timestep": model.TIMESTEP})


def _replicas(
    label: str,
    study: Condition,
    settings: Experiment,
    physics: dict[str, Any],
    timing: dict[str, Any],
) -> tuple[Run, ...]:
    runs = []
    for replica in range(1, study.replicas + 1):
        name, fields = describe_run(label, replica, settings, physics, seed=study.seed, **timing)
        runs.append(Run(name, replica, validate(Simulation, fields)))
    return tuple(runs)


def _rod_type(rod: Rod, count: int) -> dict[str, Any]:
    # Stiffening pushes bonded particles apart, and would tear a rod with the paper's bonds.
    bonds = {"k_bond": rod.stiffness * model.ROD["k_bond"]} if rod.stiffness > 1 else {}
    return {
        **bonds,
        "count": count,
        "segments": rod.segments,
        "k_angle": rod.stiffness * model.ROD["k_angle"],
        "stiffening": rod.stiffness * rod.stiffening,
        "c_bd_factor": rod.c_bd_factor,
        "weighted": rod.weighted,
        # The paper's relation between C_bd and a spontaneous curvature.
        "c_bd": 2 * from_paper(rod.side_curvature, CURVATURE),
    } | _converted(CURVATURE, curvature=rod.curvature, initial_curvature=rod.initial_curvature)


def _converted(power: int, **values: float | None) -> dict[str, float]:
    return {key: from_paper(value, power) for key, value in values.items() if value is not None}


def _label(condition: Condition) -> str:
    """Only the physics is in a name, so that a wider sweep or a renamed rod reruns nothing."""
    parts = [condition.geometry, f"n{condition.particles}"]
    if condition.radius:
        parts.append(f"R{condition.radius:g}")
    if condition.geometry == "flat" and condition.tension is not None:
        parts.append(f"g{condition.tension:g}")
    if curvatures := [f"{rod.curvature:g}" for rod in condition.rods.values() if rod.fraction]:
        parts.append("c" + "_".join(curvatures[:_CURVATURES_IN_NAME]))
    return "-".join(parts)
