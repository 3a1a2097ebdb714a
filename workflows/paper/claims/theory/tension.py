"""Two rods under tension (Sec. II A 2 and the discussion)."""

from collections.abc import Iterator

import numpy as np

from memrods import theory
from memrods.workflows.paper.claims.theory.common import (
    FIGURE_2,
    KAPPA,
    SIDE,
    TIP,
    computed,
    energy,
    force,
)
from memrods.workflows.paper.claims.verdict import (
    APPROXIMATE,
    MODULUS,
    Claim,
    above,
    below,
    near,
    within,
)


def claims() -> Iterator[Claim]:
    yield from _strong()
    yield from _weak()


def _strong() -> Iterator[Claim]:
    kept = np.sign(force(1.5, FIGURE_2, xi=1)) == np.sign(force(1.5, FIGURE_2))
    yield computed(
        "same_close_up",
        "At short distances, tension leaves attraction and repulsion as they are.",
        "orientations, of Fig. 2's three, whose force keeps its sign at R = 1.5, ξ = 1",
        within(3, 0.5),
        kept.sum(),
    )
    tense, slack = (energy(8, FIGURE_2, xi) / energy(1.5, FIGURE_2, xi) for xi in (1, np.inf))
    yield computed(
        "shorter_range",
        "Tension shortens the range.",
        "largest |H(8)/H(1.5)| at ξ = 1 over that without tension",
        below(1),
        np.abs(tense / slack).max(),
    )
    slopes = np.sign(np.diff(energy(np.linspace(1.5, 8, 131), TIP, xi=1)))
    yield computed(
        "not_monotonic",
        "Under strong tension the tip-to-tip energy is not monotonic.",
        "turning points between R = 1.5 and 8 at ξ = 1",
        above(0.5),
        np.count_nonzero(np.diff(slopes)),
    )
    for key, r, change, expected in (
        ("tip_closer_stronger", 1.5, "strengthens, close up,", above(1)),
        ("tip_farther_weaker", 8, "weakens, far away,", below(1)),
    ):
        yield computed(
            key,
            f"Tension {change} the tip-to-tip attraction of opposite rods.",
            f"force at ξ = 1 over that without tension, at R = {r}",
            expected,
            force(r, TIP, xi=1) / force(r, TIP),
            section="VII",
        )


def _weak() -> Iterator[Claim]:
    xi = 20.0
    tension, far = KAPPA / xi**2, 100 * xi
    yield computed(
        "crossover",
        "Under weak tension the power law changes at R ≈ 3ξ.",
        "mean crossover of Fig. 2's three orientations, over ξ",
        near(3, APPROXIMATE),
        theory.crossover_distance(*FIGURE_2, KAPPA, tension=tension).mean() / xi,
    )
    printed = theory.power_law_asymptote(far, *SIDE, 1, 1, KAPPA, tension=tension, as_printed=True)
    yield computed(
        "inverse_fourth",
        "Beyond it the energy is H⁽¹⁾, which decays as 1/R⁴.",
        "exact H over the printed H⁽¹⁾, at ξ = 20, R = 100 ξ",
        near(1, MODULUS),
        energy(far, SIDE, xi) / printed,
    )
    # Farther out, the rounding error of cos 90° would bring the power law back.
    r, skew = 25 * xi, (np.pi / 4, 0.0)
    printed = theory.exponential_asymptote(r, *skew, 1, 1, KAPPA, tension=tension, as_printed=True)
    yield computed(
        "exponential",
        "Where cos 2(θ1 − θ2) = 0 the energy is H⁽²⁾, which decays exponentially.",
        "exact H over the printed H⁽²⁾, at ξ = 20, R = 25 ξ",
        near(1, MODULUS),
        energy(r, skew, xi) / printed,
    )
    yield computed(
        "relative_angle_only",
        "H⁽¹⁾ does not depend on the direction of the separation.",
        "H of parallel rods with the separation at 45°, over H tip to tip",
        near(1, MODULUS),
        energy(far, (np.pi / 4, -np.pi / 4), xi) / energy(far, TIP, xi),
    )
