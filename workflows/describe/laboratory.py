"""Laboratory units, such as `20 nm`, to and from the paper's. The protein's length is r_rod."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any, Final, NamedTuple

from memrods.workflows.describe.yaml_text import scalar

_LENGTHS = "radius", "length", "height", "distance", "extension", "patch", "ring", "first", "last"
_BASE = {
    **dict.fromkeys(_LENGTHS, "r_rod"),
    **dict.fromkeys(("curvature", "side_curvature"), "1/r_rod"),
    **dict.fromkeys(("tension", "spring"), "kT/r_rod^2"),
    "pressure": "kT/r_rod^3",
    "kappa": "kT",
}
UNITS: Final = _BASE | {f"initial_{key}": unit for key, unit in _BASE.items()}
"""Of each key that may carry another unit."""
_USUAL = {"kT/r_rod": "pN", "kT/r_rod^2": "mN/m", "kT/r_rod^3": "kPa"}
_VALUE = re.compile(r"\s*([-+−]?[\d.]+(?:[eE][-+−]?\d+)?)\s*([^\d\s,.].*?|1/.+?)\s*")


class Laboratory(NamedTuple):
    protein_length: float | None = None
    """In nm."""
    temperature: float = 300.0
    """In K."""

    def number(self, text: str, unit: str) -> float:
        """Return a value such as "0.05 mN/m" in `unit`."""
        found = _VALUE.fullmatch(text.replace("\u202f", " "))
        if not found or not isinstance(value := scalar(found[1]), int | float):
            raise ValueError(f"write a number, with a point for decimals, and not {text!r:.60}")
        given = re.sub(r"^/", "1/", found[2]).replace("−", "-")
        if "r_rod" in unit and not self.protein_length and not re.search("r_rod|σ", given):
            raise ValueError(f"{text!r} needs protein_length, the length of a rod in nm")
        try:
            converted = _registry(self).Quantity(value, given).to(unit).magnitude
        except Exception:  # pint's parser raises many kinds
            example = self._usual(unit)
            raise ValueError(
                f"{given!r:.40} is not a unit of this quantity, like {example}"
            ) from None
        # A run's name must not depend on pint's rounding.
        return float(f"{converted:.9g}")

    def converted(self, settings: Mapping[str, Any], where: str = "") -> dict[str, Any]:
        """Return the settings with every value that has a unit as a number in the paper's."""
        result = dict(settings)
        for key, value in settings.items():
            if isinstance(value, Mapping) and key not in ("sweep", "stages"):
                result[key] = self.converted(value, f"{where}{key}.")
            elif isinstance(value, str) and key in UNITS and isinstance(scalar(value), str):
                try:
                    result[key] = self.number(value, UNITS[key])
                except ValueError as error:
                    raise ValueError(f"{where}{key}: {error}") from None
        return result

    def equivalent(self, unit: str) -> tuple[float, str] | None:
        """Return one of the paper's units in the laboratory's, if it has a length in it."""
        if not self.protein_length or not re.fullmatch(r"(1/|kT/)?r_rod(\^\d)?", unit):
            return None
        return self.number(f"1 {unit}", usual := self._usual(unit)), usual

    @staticmethod
    def _usual(unit: str) -> str:
        return _USUAL.get(unit, unit.replace("r_rod", "nm"))


@cache
def _registry(laboratory: Laboratory) -> Any:
    # Imported here, since it takes half a second, and most studies do without it.
    import pint

    registry: Any = pint.UnitRegistry(on_redefinition="ignore")
    registry.define(f"r_rod = {laboratory.protein_length or 1} nm")
    registry.define("particle_diameter = 0.1 r_rod = σ")
    registry.define(f"kT = {laboratory.temperature} kelvin * boltzmann_constant = kBT")
    return registry
