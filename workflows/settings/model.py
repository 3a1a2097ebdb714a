"""The model's constants, in simulation units. Their twin is `plugin/src/model/defaults.h`."""

from typing import Final

MEMBRANE: Final = {
    "epsilon": 5.0,
    "rho_star": 7.0,
    "r_att": 1.9,
    "r_cut": 2.4,
    "n_att": 6.0,
    "r_ga": 1.5,
    "r_cc": 3.0,
    "n_cv": 4.0,
    "k_rep": 20.0,
    "sigma": 1.0,
    "soft_core": 0.0,
}
"""Keywords of `pair_style meshless`."""

ROD: Final = {
    "k_bond": 40.0,
    "k_angle": 0.0,
    "k_in_plane": 100.0,
    "k_arc": 0.0,
    "bond_length": 1.15,
    "stiffening": 4.0,
    "c_bd_factor": 2.0,
    "weighted": False,
}
"""Keywords of `fix meshless/rod`, with the values of the model `supple`."""
PAPERS_K_ANGLE: Final = 4000.0

ROD_MODELS: Final[dict[str, dict[str, float | bool]]] = {
    "supple": {},
    "upright": {"k_angle": PAPERS_K_ANGLE},
    "printed": {"k_angle": PAPERS_K_ANGLE, "k_in_plane": 0.0},
    "arc": {"k_in_plane": 0.0, "k_arc": 200.0, "c_bd_factor": 1.15, "weighted": True},
}
"""What each named model changes in `ROD`."""

TILT_CORRECTION: Final = 0.8
"""Of `fix meshless/pressure`."""
K_BEND: Final = 10.0
K_TILT: Final = 10.0
C_BD: Final = 0.0
ROD_SEGMENTS: Final = 10
AREA_PER_PARTICLE: Final = 1.24
"""Projected, of a sheet under little tension."""
FRICTION: Final = 1.0
PISTON_MASS: Final = 100.0
"""Per particle."""
TIMESTEP: Final = 0.015
"""The longest that unit masses and a hard core bear. `long_steps` makes room for longer ones."""
LONGEST_TIMESTEP: Final = 0.025
"""At 0.03 the sheet heats by a tenth, and at 0.035 it blows up at once."""


def rod_model(name: str | None, has_arc_term: bool) -> dict[str, float | bool]:
    """Return what the named model changes in `ROD`.

    If no model is named, rods with the arc term need no other term to keep them upright.
    """
    if name is None:
        return {"k_in_plane": 0.0} if has_arc_term else {}
    if name not in ROD_MODELS:
        raise ValueError(f"model: {name!r} is not one of {', '.join(ROD_MODELS)}")
    return ROD_MODELS[name]
