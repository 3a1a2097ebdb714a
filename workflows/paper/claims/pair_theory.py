"""Claims on the theory of two rods (Sec. II A, Appendix A), tested on the exact energy."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from memrods import theory
from memrods.analysis.estimators.uncertainty import exact
from memrods.workflows.paper.claims.verdict import (
    APPROXIMATE,
    GEOMETRY,
    MODULUS,
    Claim,
    Expected,
    above,
    below,
    near,
    within,
)

KAPPA = 15.0
SIDE, TIP, TIP_TO_SIDE = (np.pi / 2, np.pi / 2), (0.0, 0.0), (0.0, np.pi / 2)
_ORIENTATIONS = np.transpose([SIDE, TIP, TIP_TO_SIDE])
_FAR = 100.0


def computed(
    key: str, section: str, statement: str, quantity: str, expected: Expected, value: ArrayLike
) -> Claim:
    return Claim(
        f"theory.{key}", section, statement, quantity, expected, exact(np.asarray(value).item())
    )


def energy(
    r: ArrayLike, theta1: ArrayLike, theta2: ArrayLike, xi: float = np.inf
) -> NDArray[np.float64]:
    """Return the C1·C2 energy of like rods. That of opposite rods is its negative."""
    return theory.pair_energy(r, theta1, theta2, 1, 1, KAPPA, KAPPA / xi**2)


def force(
    r: float, theta1: ArrayLike, theta2: ArrayLike, xi: float = np.inf
) -> NDArray[np.float64]:
    step = 1e-5 * r
    return (energy(r - step, theta1, theta2, xi) - energy(r + step, theta1, theta2, xi)) / (
        2 * step
    )


def tensionless() -> Iterator[Claim]:
    angles = np.linspace(0, np.pi, 181)
    landscape = energy(_FAR, angles[:, None], angles)
    close = theory.pair_energy_parts(2, *_ORIENTATIONS, 1, 1, KAPPA)
    rows: list[tuple[str, str, str, Expected, ArrayLike]] = [
        ("inverse_square", "Without tension the energy decays as 1/R².",
         "d ln H / d ln R at R = 100", near(-2, GEOMETRY), -_FAR * force(_FAR, *SIDE) / energy(_FAR, *SIDE)),
        ("leading_order", "Eq. (1) is quantitative beyond a few r_rod.",
         "exact H over eq. (1), side to side at R = 4", near(1, MODULUS),
         energy(4, *SIDE) / theory.leading_order_energy(4, *SIDE, 1, 1, KAPPA)),
        ("cross_term", "The C1·C2 term is a good approximation down to R of about r_rod.",
         "largest dropped part over the kept one, at R = 2", below(APPROXIMATE),
         np.abs((close.c1_squared + close.c2_squared) / close.c1_c2).max()),
        ("tip_any_angle", "If one rod points at the other, the other's direction does not matter.",
         "range of H over θ2 at θ1 = 0, over its mean", within(0, GEOMETRY), np.ptp(landscape[0]) / landscape[0].mean()),
        ("three_times", "Side to side, the energy has the other sign and is three times larger.",
         "H side to side over H tip to tip", near(-3, GEOMETRY), energy(_FAR, *SIDE) / energy(_FAR, *TIP)),
        ("side_attraction", "Like rods attract side to side, and opposite ones repel.",
         "force between like rods at R = 3", below(0), force(3, *SIDE)),
        ("tip_repulsion", "Like rods repel tip to tip, and opposite ones attract.",
         "force between like rods at R = 3", above(0), force(3, *TIP)),
        ("like_optimum", "Like rods prefer to lie side to side.",
         "H side to side over the lowest H", near(1, GEOMETRY), energy(_FAR, *SIDE) / landscape.min()),
        ("opposite_optimum", "Opposite rods prefer to lie tip to tip.",
         "H tip to tip over the lowest H", near(1, GEOMETRY), energy(_FAR, *TIP) / landscape.max()),
    ]  # fmt: skip
    for key, *rest in rows:
        yield computed(key, "II A", *rest)

    f, r = theory.angular_factor(*SIDE), 2.0
    printed = 4 * np.pi * KAPPA * (4 * f + 6 * r**2) / (9 * r**2 + 4 * f / r**2)
    yield computed(
        "exact_formula", "A", "The printed tensionless H is exact.",
        "exact H over the printed one, side to side at R = 2", near(1, 1e-6), close.total[0] / printed,
    )  # fmt: skip
    yield computed(
        "scaled_prefactor", "IV", "Curvatures scaled by about 1/20 give a prefactor of 3 kT.",
        "prefactor of eq. (1) at C r_rod = 4/20, in kT", near(3, APPROXIMATE), theory.pair_prefactor(1, 0.2, 0.2, KAPPA),
    )  # fmt: skip
    yield computed(
        "free_distribution", "IV", "With no interaction, P(S1) = 1/[π √(S1 (1 − S1))].",
        "the theory's P over that formula, at S1 = 0.1", near(1, 1e-6), theory.s1_density(0.1, 0) * np.pi * 0.3,
    )  # fmt: skip


def under_tension() -> Iterator[Claim]:
    xi, weak = 20.0, {"kappa": KAPPA, "tension": KAPPA / 20**2}
    far, skew, turned = 100 * xi, (np.pi / 4, 0.0), (np.pi / 4, -np.pi / 4)
    slopes = np.sign(np.diff(energy(np.linspace(1.5, 8, 131), *TIP, xi=1)))
    kept = np.sign(force(1.5, *_ORIENTATIONS, xi=1)) == np.sign(force(1.5, *_ORIENTATIONS))
    decay = [
        energy(8, *_ORIENTATIONS, xi=x) / energy(1.5, *_ORIENTATIONS, xi=x) for x in (1, np.inf)
    ]
    rows: list[tuple[str, str, str, Expected, ArrayLike]] = [
        ("same_close_up", "At short distances, tension leaves attraction and repulsion as they are.",
         "orientations, of Fig. 2's three, whose force keeps its sign at R = 1.5, ξ = 1", within(3, 0.5), kept.sum()),
        ("shorter_range", "Tension shortens the range.",
         "largest |H(8)/H(1.5)| at ξ = 1 over that without tension", below(1), np.abs(decay[0] / decay[1]).max()),
        ("not_monotonic", "Under strong tension the tip-to-tip energy is not monotonic.",
         "turning points between R = 1.5 and 8 at ξ = 1", above(0.5), np.count_nonzero(np.diff(slopes))),
        ("tip_closer_stronger", "Tension strengthens the tip-to-tip attraction of opposite rods close up.",
         "force at ξ = 1 over that without tension, at R = 1.5", above(1), force(1.5, *TIP, xi=1) / force(1.5, *TIP)),
        ("tip_farther_weaker", "Tension weakens that attraction far away.",
         "force at ξ = 1 over that without tension, at R = 8", below(1), force(8, *TIP, xi=1) / force(8, *TIP)),
        ("crossover", "Under weak tension the power law changes at R ≈ 3ξ.",
         "mean crossover of Fig. 2's three orientations, over ξ", near(3, APPROXIMATE),
         theory.crossover_distance(*_ORIENTATIONS, **weak).mean() / xi),
        ("inverse_fourth", "Beyond it the energy is H⁽¹⁾, which decays as 1/R⁴.",
         "exact H over the printed H⁽¹⁾, at ξ = 20, R = 100 ξ", near(1, MODULUS),
         energy(far, *SIDE, xi=xi) / theory.power_law_asymptote(far, *SIDE, 1, 1, **weak, as_printed=True)),
        ("exponential", "Where cos 2(θ1 − θ2) = 0 the energy is H⁽²⁾, which decays exponentially.",
         "exact H over the printed H⁽²⁾, at ξ = 20, R = 25 ξ", near(1, MODULUS),
         energy(25 * xi, *skew, xi=xi) / theory.exponential_asymptote(25 * xi, *skew, 1, 1, **weak, as_printed=True)),
        ("relative_angle_only", "H⁽¹⁾ does not depend on the direction of the separation.",
         "H of parallel rods with the separation at 45°, over H tip to tip", near(1, MODULUS),
         energy(far, *turned, xi=xi) / energy(far, *TIP, xi=xi)),
    ]  # fmt: skip
    for key, *rest in rows:
        yield computed(key, "II A", *rest)
