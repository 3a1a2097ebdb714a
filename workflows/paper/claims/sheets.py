"""Claims on assembly on flat membranes (Sec. V, Figs. 4 to 9)."""

from collections.abc import Iterator

from memrods.analysis.estimators.uncertainty import ratio
from memrods.workflows.paper.claims.sheet_measures import At, Sheets
from memrods.workflows.paper.claims.verdict import APPROXIMATE, Claim, above, below, near, within
from memrods.workflows.report.results import Results


def claims(results: Results) -> Iterator[Claim]:
    return about(Sheets(results))


def about(sheets: Sheets) -> Iterator[Claim]:
    yield from _phases(sheets)
    yield from _kinetics(sheets)
    yield from _tension(sheets)


def _phases(s: Sheets) -> Iterator[Claim]:
    yield s.phase("tubules", "At c_r = 0, rod 1 forms tubules.", "tubule", At(0))
    yield s.legs(
        "no_legs", "At c_r = 0, rods 2 hardly interact with rod 1.", within(0, APPROXIMATE), At(0)
    )
    text = "At c_r = 0.25, rods 2 line up at the foot of the rod-1 walls."
    yield s.larger("feet", text, "leg_order", At(0.25), At(0))
    text = "As c_r rises, tubules give way to straight bands."
    yield s.larger("bands_straighten", text, "curled", At(0), At(0.5))
    yield s.phase("bumps", "At c_r = 0.5, rod 1 forms isolated bumps.", "isolated bump", At(0.5))
    yield s.legs("legs", "Rods 2 point at those bumps, like legs.", above(APPROXIMATE), At(0.5))
    for c in 0.625, 0.75:
        yield s.phase(f"stripes_{c}", f"Stripes form above c_r ≈ 0.58: at {c}.", "stripe", At(c))
    text = "Stripes outlast the run at c_r = 0.75."
    yield s.phase("stripes_last", text, "stripe", At(0.75, 0, "striped"))
    text = "Ready-made stripes come apart at c_r = 0.5."
    yield s.phase("stripes_part", text, "stripe", At(0.5, 0, "striped"), found=False)


def _kinetics(s: Sheets) -> Iterator[Claim]:
    for key, change, column, expected in (
        ("area_falls", "the projected area falls", "area_xy", below(1)),
        ("span_grows", "their vertical span grows", "z_rm", above(1)),
        ("clusters_grow", "the clusters of rod 1 grow", "n_cl_2", above(1)),
    ):
        yield s.trend(key, f"As the rods assemble, {change}.", column, expected, At(0.5))
    for c in 0.625, 0.75:
        text = f"Clusters grow more slowly at c_r = {c} than at 0.5."
        yield s.larger(f"slower_{c}", text, "n_cl_2", At(0.5), At(c))


def _tension(s: Sheets) -> Iterator[Claim]:
    slack, weak, strong, strongest = (At(0.5, tension) for tension in (0, 5, 50, 200))
    text = "A tension of 5 changes the assembly only slightly."
    change = ratio(s.mean("n_cl_2", weak), s.mean("n_cl_2", slack))
    yield s.claim(
        "weak_tension", text, "ratio of n_cl_2", near(1, APPROXIMATE), change, weak, slack
    )
    text = "Strong tension holds back the fall of the projected area."
    yield s.larger("tension_area", text, "area_xy", strong, slack)
    yield s.larger(
        "tension_span", "Tension keeps assemblies from protruding.", "z_rm", slack, strong
    )
    yield s.larger(
        "tension_clusters", "Tension makes clusters smaller.", "n_cl_2", slack, strongest
    )
    yield s.larger(
        "tension_isolates", "Tension leaves more rods isolated.", "banded", slack, strongest
    )
    starts = At(0.5, 100, "striped"), At(0.5, 0, "striped")
    yield s.larger("tension_stripes", "Tension stabilises stripes.", "striped", *starts)
    text = "At c_r = 0.5 there are no stripes below a tension of 50."
    yield s.phase("no_stripes_5", text, "stripe", weak, found=False)
    for tension in 100, 200:
        text = f"At c_r = 0.5 stripes exist at a tension of {tension}."
        yield s.phase(f"stripes_{tension}", text, "stripe", At(0.5, tension))
