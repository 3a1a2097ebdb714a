"""Two parallel assemblies (Sec. II B)."""

import math
from collections.abc import Iterator
from functools import partial

from memrods import theory
from memrods.workflows.paper.claims.theory.common import KAPPA, computed
from memrods.workflows.paper.claims.verdict import GEOMETRY, Claim, above, below, near


def claims() -> Iterator[Claim]:
    def energy(r: float, tension: float, c2: float = -1) -> float:
        return float(theory.assembly_energy(r, 1, c2, KAPPA, tension))

    claim = partial(computed, section="II B")
    for kind, c2, verb, expected in (
        ("opposite", -1, "attract", below(0)),
        ("like", 1, "repel", above(0)),
    ):
        yield claim(
            f"{kind}_assemblies",
            f"Parallel assemblies of {kind} curvatures {verb}.",
            "F(R = 1) − F(R = 2) at γ = 50",
            expected,
            energy(1, 50, c2) - energy(2, 50, c2),
        )
    yield claim(
        "assembly_range",
        "Their interaction decays over ξ.",
        "decay length over ξ",
        near(1, GEOMETRY),
        1 / math.log(energy(1, 50) / energy(2, 50)) / math.sqrt(KAPPA / 50),
    )
    yield claim(
        "assembly_tension",
        "It grows as the root of the tension, and vanishes without it.",
        "d ln F / d ln γ at contact",
        near(0.5, GEOMETRY),
        math.log2(energy(1, 100) / energy(1, 50)),
    )
