"""Two rods without tension (Sec. II A 1 and Appendix A)."""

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
    GEOMETRY,
    MODULUS,
    Claim,
    above,
    below,
    near,
    within,
)

_FAR = 100.0
_ROUNDING = 1e-6


def claims() -> Iterator[Claim]:
    angles = np.linspace(0, np.pi, 181)
    landscape = energy(_FAR, (angles[:, None], angles))
    close = theory.pair_energy_parts(2, *FIGURE_2, 1, 1, KAPPA)
    yield computed(
        "inverse_square",
        "Without tension the energy decays as 1/R².",
        "d ln H / d ln R at R = 100",
        near(-2, GEOMETRY),
        -_FAR * force(_FAR, SIDE) / energy(_FAR, SIDE),
    )
    yield computed(
        "leading_order",
        "Eq. (1) is quantitative beyond a few r_rod.",
        "exact H over eq. (1), side to side at R = 4",
        near(1, MODULUS),
        energy(4, SIDE) / theory.leading_order_energy(4, *SIDE, 1, 1, KAPPA),
    )
    yield computed(
        "cross_term",
        "The C1·C2 term is a good approximation down to R of about r_rod.",
        "largest dropped part over the kept one, at R = 2",
        below(APPROXIMATE),
        np.abs((close.c1_squared + close.c2_squared) / close.c1_c2).max(),
    )
    yield computed(
        "tip_any_angle",
        "If one rod points at the other, the other's direction does not matter.",
        "range of H over θ2 at θ1 = 0, over its mean",
        within(0, GEOMETRY),
        np.ptp(landscape[0]) / landscape[0].mean(),
    )
    yield computed(
        "three_times",
        "Side to side, the energy has the other sign and is three times larger.",
        "H side to side over H tip to tip",
        near(-3, GEOMETRY),
        energy(_FAR, SIDE) / energy(_FAR, TIP),
    )
    yield computed(
        "side_attraction",
        "Like rods attract side to side, and opposite ones repel.",
        "force between like rods at R = 3",
        below(0),
        force(3, SIDE),
    )
    yield computed(
        "tip_repulsion",
        "Like rods repel tip to tip, and opposite ones attract.",
        "force between like rods at R = 3",
        above(0),
        force(3, TIP),
    )
    yield computed(
        "like_optimum",
        "Like rods prefer to lie side to side.",
        "H side to side over the lowest H",
        near(1, GEOMETRY),
        energy(_FAR, SIDE) / landscape.min(),
    )
    yield computed(
        "opposite_optimum",
        "Opposite rods prefer to lie tip to tip.",
        "H tip to tip over the lowest H",
        near(1, GEOMETRY),
        energy(_FAR, TIP) / landscape.max(),
    )
    f, r = theory.angular_factor(*SIDE), 2.0
    printed = 4 * np.pi * KAPPA * (4 * f + 6 * r**2) / (9 * r**2 + 4 * f / r**2)
    yield computed(
        "exact_formula",
        "The printed tensionless H is exact.",
        "exact H over the printed one, side to side at R = 2",
        near(1, _ROUNDING),
        close.total[0] / printed,
        section="App. A",
    )
    yield computed(
        "scaled_prefactor",
        "Curvatures scaled by about 1/20 give a prefactor of 3 kT.",
        "prefactor of eq. (1) at C r_rod = 4/20, in kT",
        near(3, APPROXIMATE),
        theory.pair_prefactor(1, 0.2, 0.2, KAPPA),
        section="IV",
    )
    yield computed(
        "free_distribution",
        "With no interaction, P(S1) = 1/[π √(S1 (1 − S1))].",
        "the theory's P over that formula, at S1 = 0.1",
        near(1, _ROUNDING),
        theory.s1_density(0.1, 0) * np.pi * np.sqrt(0.1 * 0.9),
        section="IV",
    )
