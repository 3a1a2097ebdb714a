"""The constants of a membrane."""

from typing import Self

from pydantic import Field, model_validator

from memrods.workflows.settings import model
from memrods.workflows.settings.strict import StrictModel

_SHARE_OF_TILT = 0.23
"""Fitted to the force on tubes with moduli of 10 and 20, in both orders."""


class Membrane(StrictModel):
    """The keywords and coefficients of `pair_style meshless`, in σ and kT."""

    epsilon: float = Field(default=model.MEMBRANE["epsilon"], ge=1, le=20)
    rho_star: float = Field(default=model.MEMBRANE["rho_star"], ge=3, le=12)
    r_att: float = Field(default=model.MEMBRANE["r_att"], ge=1.2, le=3)
    r_cut: float = Field(default=model.MEMBRANE["r_cut"], ge=1.5, le=4)
    n_att: float = Field(default=model.MEMBRANE["n_att"], ge=2, le=24)
    r_ga: float = Field(default=model.MEMBRANE["r_ga"], ge=0.8, le=3)
    r_cc: float = Field(default=model.MEMBRANE["r_cc"], ge=1.5, le=4)
    n_cv: float = Field(default=model.MEMBRANE["n_cv"], ge=2, le=24)
    k_rep: float = Field(default=model.MEMBRANE["k_rep"], ge=5, le=20)
    k_bend: float = Field(default=model.K_BEND, gt=0, le=50)
    k_tilt: float = Field(default=model.K_TILT, gt=0, le=50)

    def changes(self) -> dict[str, float]:
        return {key: value for key, value in self if value != type(self).model_fields[key].default}

    @property
    def modulus(self) -> float:
        """That of equal k_bend and k_tilt which give the same bending rigidity."""
        return (1 - _SHARE_OF_TILT) * self.k_bend + _SHARE_OF_TILT * self.k_tilt

    def c_bd(self, curvature: float) -> float:
        """Return the C_bd of this spontaneous curvature: 2 C0 σ, as in the paper, at equal moduli.

        Only the bend term prefers a curvature, and a bent sheet pays half of k_tilt besides.
        """
        return 2 * curvature * (1 + (self.k_tilt - self.k_bend) / (3 * self.k_bend))

    @model_validator(mode="after")
    def _check_ranges(self) -> Self:
        if self.r_att >= self.r_cut:
            raise ValueError(f"r_att ({self.r_att:g}) must be less than r_cut ({self.r_cut:g})")
        return self
