"""Claims on the theory of two parallel assemblies (Sec. II B)."""

import math
from collections.abc import Iterator

from memrods import theory
from memrods.workflows.paper.claims.pair_theory import KAPPA, computed
from memrods.workflows.paper.claims.verdict import GEOMETRY, Claim, above, below, near


def claims() -> Iterator[Claim]:
    def energy(r: float, tension: float, c2: float = -1) -> float:
        return float(theory.assembly_energy(r, 1, c2, KAPPA, tension))

    xi = float(theory.coherence_length(KAPPA, 50))
    rows = (
        ("opposite_assemblies", "Parallel assemblies of opposite curvatures attract.",
         "F(R = 1) − F(R = 2) at γ = 50", below(0), energy(1, 50) - energy(2, 50)),
        ("like_assemblies", "Parallel assemblies of like curvatures repel.",
         "F(R = 1) − F(R = 2) at γ = 50", above(0), energy(1, 50, 1) - energy(2, 50, 1)),
        ("assembly_range", "Their interaction decays over ξ.",
         "decay length over ξ", near(1, GEOMETRY), 1 / math.log(energy(1, 50) / energy(2, 50)) / xi),
        ("assembly_tension", "It grows as the root of the tension, and vanishes without it.",
         "d ln F / d ln γ at contact", near(0.5, GEOMETRY), math.log2(energy(1, 100) / energy(1, 50))),
    )  # fmt: skip
    for key, statement, quantity, expected, value in rows:
        yield computed(key, "II B", statement, quantity, expected, value)
