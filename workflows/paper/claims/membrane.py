"""Claims on the bare membrane (Sec. III), on rupture, and on straight rods (Sec. VII)."""

from collections.abc import Iterator, Sequence

from memrods.analysis.estimators.uncertainty import MISSING, exact
from memrods.workflows.paper.claims.fitness import obstacle
from memrods.workflows.paper.claims.verdict import (
    GEOMETRY,
    MIN_DOF,
    MODULUS,
    Claim,
    above,
    below,
    near,
    within,
)
from memrods.workflows.paper.roles import FOR_PICTURES, role_of, select
from memrods.workflows.paper.tables import calibration
from memrods.workflows.report.results import Results

_CONSTANTS = {
    "a0": ("The tensionless area per particle is 1.2778 σ².", "true area over N", GEOMETRY),
    "K_A": ("The area compression modulus is 83.1 kT/σ².", "γ a0 / (a − a0)", MODULUS),
    "kappa": ("The bending rigidity is 15 kT.", "κ from the spectrum at q → 0", MODULUS),
    "Gamma": ("The edge tension is 5.73 kT/σ.", "half the axial force of a strip", MODULUS),
    "R_ves": (
        "A bare vesicle of 9,600 particles has a radius of 3.07 r_rod.",
        "mean radius",
        GEOMETRY,
    ),
}
_MAY_RUPTURE = {"flat": ("III", "Sheets"), "vesicle": ("VI", "Vesicles")}


def claims(results: Results) -> Iterator[Claim]:
    for name, ours in calibration.constants(results).items():
        (statement, quantity, tolerance), constant = _CONSTANTS[name], calibration.CONSTANTS[name]
        yield Claim(
            f"membrane.{name}",
            "III",
            statement,
            f"{quantity}, in {constant.unit}",
            near(constant.paper, tolerance, constant.paper_error),
            ours,
            obstacle(results, calibration.runs_for(results, name)),
        )
    for experiment in _MAY_RUPTURE:
        runs = select(results.plan.runs, experiment)
        runs = [run for run in runs if not role_of(run).variant.endswith(FOR_PICTURES)]
        # Intact runs are evidence only if they are fit, and from several replicas.
        fit = [run for run in runs if not obstacle(results, [run])]
        if len({run.replica for run in fit}) > MIN_DOF:
            runs, unfit = fit, ""
        else:
            unfit = obstacle(results, runs) or f"fewer than {MIN_DOF + 1} replicas"
        yield no_rupture(experiment, list(map(results.ruptured, runs)), unfit)
    for segments, verb, expected in (10, "form no", below(2)), (20, "can form", above(2)):
        runs = select(results.plan.runs, "straight_rods", variant=f"segments{segments}")
        yield Claim(
            f"straight_rods.segments_{segments}",
            "VII",
            f"Straight rods of {segments} segments {verb} clusters.",
            "mean number of rods in a rod's bundle",
            expected,
            results.late_mean(runs, "bundle_size"),
            obstacle(results, runs),
        )


def no_rupture(experiment: str, ruptured: Sequence[bool], unfit: str = "") -> Claim:
    section, subject = _MAY_RUPTURE[experiment]
    return Claim(
        f"{experiment}.no_rupture",
        section,
        f"{subject} with rods do not rupture.",
        f"ruptured runs, of {len(ruptured)}",
        within(0, 0.5),
        exact(sum(ruptured)) if ruptured else MISSING,
        unfit,
    )
