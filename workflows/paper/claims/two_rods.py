"""Claims on two rods held at R = r_rod (Sec. IV, Fig. 3)."""

import math
from collections.abc import Iterator
from functools import partial

from memrods import theory
from memrods.analysis.estimators.uncertainty import (
    MISSING,
    Estimate,
    difference,
    exact,
    from_blocks,
)
from memrods.workflows.paper.claims.fitness import obstacle
from memrods.workflows.paper.claims.verdict import APPROXIMATE, Claim, above, below, near, within
from memrods.workflows.paper.config import settings_of
from memrods.workflows.paper.roles import select
from memrods.workflows.paper.tables.pair import PAPER_PREFACTORS, PairAngles
from memrods.workflows.report.results import Results

_NAMES = {"pp": "equal", "pn": "opposite", "0": "zero"}
# Rods that ignore each other have ⟨S1⟩ = 1/2 and ⟨S2⟩ = 1/4.
_MEANS = {
    "pp": {"S1": ("small values of", below(0.5)), "S2": ("large values of", above(0.25))},
    "pn": {"S1": ("large values of", above(0.5)), "S2": ("small values of", below(0.25))},
    "0": {
        "S1": ("no direction in", within(0.5, 0.05)),
        "S2": ("no direction in", within(0.25, 0.05)),
    },
}


def claims(results: Results) -> Iterator[Claim]:
    for case in _NAMES:
        yield from _claims(results, case)


def _claims(results: Results, case: str) -> Iterator[Claim]:
    runs = select(results.plan.runs, "pair", variant=case)
    angles, name, printed = PairAngles(results, runs), _NAMES[case], PAPER_PREFACTORS[case]
    claim, fit = partial(Claim, section="IV", obstacle=obstacle(results, runs)), angles.fit
    means = {q: from_blocks([s.mean(axis=1) for s in angles.samples(q)]) for q in ("S1", "S2")}
    for quantity, (trend, expected) in _MEANS[case].items():
        yield claim(
            f"pair.{name}_{quantity}",
            statement=f"Rods of {name} curvatures favour {trend} {quantity}.",
            quantity=f"⟨{quantity}⟩",
            expected=expected,
            ours=means[quantity],
        )
    # The fit allows for its own degrees of freedom, and gives no finite error if they are too few.
    dof = math.inf if math.isfinite(fit.error) else 0
    yield claim(
        f"pair.{name}_prefactor",
        statement=f"For {name} curvatures, eq. (1) fits with a prefactor of {printed:g} kT.",
        quantity="fitted prefactor, in kT",
        expected=near(printed, APPROXIMATE) if printed else within(0, APPROXIMATE * 3),
        ours=Estimate(fit.prefactor, fit.error, dof),
        own_interval=fit.interval,
    )
    if not printed:
        return
    study = settings_of(results.plan)
    curvatures = study.rod_1_curvature, math.copysign(study.rod_1_curvature, printed)
    factor, low, high = fit.renormalisation(study.pair.distance, *curvatures)
    error = abs(factor * fit.error / fit.prefactor / 2) if factor else high / 2
    yield claim(
        f"pair.{name}_renormalisation",
        statement=f"The theory fits {name} curvatures once they are scaled by about 1/20.",
        quantity="√(fitted prefactor / that of eq. (1))",
        expected=near(0.05, APPROXIMATE),
        ours=Estimate(factor, error, dof) if runs else MISSING,
        own_interval=(low, high) if runs else None,
    )
    predicted = exact(float(theory.mean_s1(fit.prefactor))) if runs else MISSING
    yield claim(
        f"pair.{name}_angular_form",
        statement=f"Once scaled, the theory captures the angular dependence for {name} curvatures.",
        quantity="⟨S1⟩ less the theory's at the fitted prefactor",
        expected=within(0, 0.05),
        ours=difference(means["S1"], predicted),
    )
