"""Claims on assembly on flat membranes (Sec. V, Figs. 4 to 9)."""

from collections.abc import Callable, Iterator

from memrods.analysis.estimators.uncertainty import Estimate, difference, from_replicas, ratio
from memrods.workflows.paper.claims.fitness import obstacle
from memrods.workflows.paper.claims.verdict import APPROXIMATE, Claim, Expected, above, below, near
from memrods.workflows.paper.results import Results
from memrods.workflows.paper.run import Run, select

# id, statement, (c_r, tension, start), phase, whether the paper finds that phase
_PHASES = (
    ("tubules", "At c_r = 0, rod 1 forms tubules.", (0, 0, "random"), "tubule", True),
    ("bumps", "At c_r = 0.5, rod 1 forms isolated straight bumps.", (0.5, 0, "random"), "isolated bump", True),
    ("stripes_0.625", "Stripes form above c_r ≈ 0.58: at 0.625.", (0.625, 0, "random"), "stripe", True),
    ("stripes_0.75", "Stripes form above c_r ≈ 0.58: at 0.75.", (0.75, 0, "random"), "stripe", True),
    ("stripes_last", "Stripes outlast the run at c_r = 0.75.", (0.75, 0, "striped"), "stripe", True),
    ("stripes_part", "Ready-made stripes come apart at c_r = 0.5.", (0.5, 0, "striped"), "stripe", False),
    ("no_stripes_5", "At c_r = 0.5 there are no stripes below a tension of 50.", (0.5, 5, "random"), "stripe", False),
    ("stripes_100", "At c_r = 0.5 stripes exist at a tension of 100.", (0.5, 100, "random"), "stripe", True),
    ("stripes_200", "At c_r = 0.5 stripes exist at a tension of 200.", (0.5, 200, "random"), "stripe", True),
)  # fmt: skip

# id, statement, column, the (c_r, tension, start) where it is larger, and where it is smaller
_ORDERINGS = (
    ("bands_straighten", "As c_r rises, tubules give way to straight bands.", "curled", (0, 0, "random"), (0.5, 0, "random")),
    ("feet", "At c_r = 0.25, rods 2 gather at the foot of the rod-1 walls.", "legged", (0.25, 0, "random"), (0, 0, "random")),
    ("slower_0.625", "Clusters grow more slowly at c_r = 0.625 than at 0.5.", "n_cl_2", (0.5, 0, "random"), (0.625, 0, "random")),
    ("slower_0.75", "Clusters grow more slowly at c_r = 0.75 than at 0.5.", "n_cl_2", (0.5, 0, "random"), (0.75, 0, "random")),
    ("tension_area", "Strong tension holds back the fall of the projected area.", "area_xy", (0.5, 50, "random"), (0.5, 0, "random")),
    ("tension_span", "Strong tension keeps the assemblies from protruding.", "z_rm", (0.5, 0, "random"), (0.5, 50, "random")),
    ("tension_clusters", "Strong tension makes the clusters smaller.", "n_cl_2", (0.5, 0, "random"), (0.5, 200, "random")),
    ("tension_isolates", "Under strong tension more rods stay isolated.", "banded", (0.5, 0, "random"), (0.5, 200, "random")),
    ("tension_stripes", "Tension stabilises stripes.", "stripe_order", (0.5, 100, "striped"), (0.5, 0, "striped")),
)  # fmt: skip

_TRENDS = (
    ("area_falls", "The projected area falls as the rods assemble.", "area_xy", below(1)),
    ("span_grows", "The rods' vertical span grows as they assemble.", "z_rm", above(1)),
    ("clusters_grow", "The mean cluster size of rod 1 grows.", "n_cl_2", above(1)),
)
Point = tuple[float, float, str]


def claims(results: Results) -> Iterator[Claim]:
    def runs(point: Point) -> list[Run]:
        return select(results.plan.runs, "flat", ratio=point[0], tension=point[1], variant=point[2])

    def claim(
        key: str, text: str, quantity: str, expected: Expected, ours: Estimate, *points: Point
    ) -> Claim:
        where = " against ".join(f"c_r = {c:g}, γ = {g:g}, {start} start" for c, g, start in points)
        unfit = obstacle(results, *map(runs, points))
        return Claim(f"flat.{key}", "V", text, f"{quantity}; {where}", expected, ours, unfit)

    def compare(
        how: Callable[[Estimate, Estimate], Estimate], column: str, *points: Point
    ) -> Estimate:
        first, second = (results.late_mean(runs(point), column) for point in points)
        return how(first, second)

    for key, text, point, phase, found in _PHASES:
        share = results.share_in_state(runs(point), phase)
        expected = above(0.5) if found else below(0.5)
        yield claim(
            key, text, f"share of late frames classified as {phase}", expected, share, point
        )
    for key, text, column, *points in _ORDERINGS:
        yield claim(
            key,
            text,
            f"difference in {column}",
            above(0),
            compare(difference, column, *points),
            *points,
        )

    bumps, tubules, weak = (0.5, 0, "random"), (0, 0, "random"), (0.5, 5, "random")
    for key, text, column, expected in _TRENDS:
        # The first tenth and not the first frame, which is flat by construction.
        early = [results.frames(run)[column] for run in runs(bumps)]
        late = [results.late(run)[column].mean() for run in runs(bumps)]
        growth = [b / a.iloc[1 : len(a) // 10 + 2].mean() for a, b in zip(early, late, strict=True)]
        yield claim(key, text, f"late {column} over early", expected, from_replicas(growth), bumps)
    for key, text, point, expected in (
        (
            "legs",
            "At c_r = 0.5, rods 2 line both sides of the bands, like legs.",
            bumps,
            above(0.5),
        ),
        ("no_legs", "At c_r = 0, rods 2 hardly interact with rod 1.", tubules, below(0.25)),
    ):
        states = [results.late(run).mean() for run in runs(point)]
        share = from_replicas(
            [state["legged"] / state["banded"] for state in states if state["banded"]]
        )
        yield claim(
            key, text, "share of banded rods 1 with a rod 2 at each tip", expected, share, point
        )
    text = "A tension of 5 changes the assembly only slightly."
    change = compare(ratio, "n_cl_2", weak, bumps)
    yield claim("weak_tension", text, "ratio of n_cl_2", near(1, APPROXIMATE), change, weak, bumps)
