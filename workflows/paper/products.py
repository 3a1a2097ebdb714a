"""The figures and movies, and the runs that each needs. Snakemake reads this, so it stays light."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Final

import memrods.analysis
from memrods.workflows.outputs import Needs, Outputs
from memrods.workflows.paper.plan import PaperPlan
from memrods.workflows.paper.run import Run, select

PAGE_TEMPLATE: Final = Path(__file__).with_name("page.html.j2")
SCORECARD_FILES: Final = ("scorecard.json", "tables/states.csv", "tables/states.csv.json")

Selection = Callable[[Sequence[Run]], list[Run]]


@dataclass(frozen=True)
class Product:
    caption: str
    runs: Selection = lambda runs: []
    drawing: str = ""
    """The module of `memrods.analysis.figures` that draws it."""

    def style_files(self) -> list[Path]:
        """Return its drawing module, and the modules that figures share."""
        folder = Path(memrods.analysis.__file__).with_name("figures")
        others = {product.drawing for product in FIGURES.values()} - {self.drawing}
        modules = {*folder.glob("*.py"), folder.with_name("colours.py")}
        modules -= set(folder.glob("study_*.py"))
        return sorted(path for path in modules if path.stem not in others)


def _random(ratio: object, tension: object) -> Selection:
    return lambda runs: select(runs, "flat", variant="random", ratio=ratio, tension=tension)


def _first(selection: Selection) -> Selection:
    return lambda runs: [run for run in selection(runs) if run.replica == 1]


def _sequence(runs: Sequence[Run]) -> list[Run]:
    return select(runs, "flat", variant="sequence") or _first(_random(0.625, 0))(runs)


_RATIOS = (0.5, 0.625, 0.75)

FIGURES: Final = {
    "fig01": Product("The distance and angles of two rods.", drawing="theory_geometry"),
    "fig02": Product(
        "The C1·C2 energy of two rods. Left: ξ = r_rod (black) and no tension (grey). Right: "
        "ξ = 20 r_rod, with its asymptotes. Plain: like curvatures. Dashed: opposite ones.",
        drawing="theory_pair",
    ),
    "fig03": Product(
        "Angles of two rods held apart, with equal (pp), opposite (pn) and zero curvatures.",
        lambda runs: select(runs, "pair"),
        "pair_angles",
    ),
    "fig04": Product(
        "Rods on a tensionless sheet, from above and obliquely. Red: rod 1. Blue: rod 2.",
        _first(_random((0, 0.25, 0.5, 0.75), 0)),
        "snapshots",
    ),
    "fig05": Product("Assembly at c_r = 0.625 without tension.", _sequence, "snapshots"),
    "fig06": Product(
        "The projected area and the rods' vertical span against time.",
        _random(_RATIOS, (0, 50)),
        "area_and_span",
    ),
    "fig07": Product(
        "The mean cluster size of rod 1 against time.",
        lambda runs: _random(_RATIOS, 0)(runs) + _random(0.5, (5, 50, 100, 200))(runs),
        "cluster_growth",
    ),
    "fig08": Product(
        "Rods under tension at c_r = 0.5.", _first(_random(0.5, (100, 200))), "snapshots"
    ),
    "fig09": Product(
        "The phase that the classifier finds at the end of each run, from two kinds of start.",
        lambda runs: select(runs, "flat", variant=("random", "striped")),
        "phase_diagram",
    ),
    "fig10": Product(
        "Vesicles, whole and sliced, and their size and shape as c_r goes up and down. The "
        "orientation points from yellow to red on rod 1, and from green to blue on rod 2.",
        lambda runs: select(runs, "vesicle", variant=("annealed", "up", "down")),
        "vesicles",
    ),
    "fig11": Product(
        "The membrane across two parallel assemblies of opposite (a) and like (b) curvatures.",
        drawing="theory_assemblies",
    ),
    "calibration": Product(
        "The bare membrane: its undulation spectrum, and its constants beside the paper's.",
        lambda runs: select(runs, "calibration"),
        "calibration",
    ),
}

MOVIES: Final = {
    "movie1": Product("Assembly at c_r = 0.5 without tension.", _first(_random(0.5, 0))),
    "movie2": Product("Assembly at c_r = 0.625 without tension.", _sequence),
    "movie3": Product(
        "A vesicle annealed at the higher curvature ratio, after c_r is lowered to 0.375.",
        _first(lambda runs: select(runs, "vesicle", variant="down", ratio=0.375)),
    ),
}


def available(products: dict[str, Product], runs: Sequence[Run]) -> dict[str, Product]:
    """Leave out what the configuration has no run for."""
    return {
        name: p for name, p in products.items() if p.runs(runs) or p.drawing.startswith("theory")
    }


def clocks(friction: float, runs: Sequence[Run]) -> list[Run]:
    """Return the runs that measure D, and so τ, at this friction."""
    sheets = select(runs, "calibration", variant="sheet", tension=0)
    return [run for run in sheets if run.simulation.friction == friction]


def with_clocks(chosen: Sequence[Run], runs: Sequence[Run]) -> list[Run]:
    frictions = sorted({run.simulation.friction for run in chosen})
    needed = [*chosen, *(clock for friction in frictions for clock in clocks(friction, runs))]
    return list({run.name: run for run in needed}.values())


def needs_frames(run: Run) -> bool:
    """Angles and axial forces are in a run's series.csv, so those runs need no frame table."""
    return run.condition.experiment != "pair" and run.condition.variant != "strip"


def claim_files() -> list[Path]:
    return sorted(Path(__file__).with_name("claims").rglob("*.py"))


def needs(chosen: Sequence[Run], runs: Sequence[Run], files: Sequence[Path] = ()) -> Needs:
    needed = with_clocks(chosen, runs)
    return Needs(
        measured=[run.name for run in needed if needs_frames(run)],
        finished=[run.name for run in needed if not needs_frames(run)],
        files=files,
    )


def outputs(plan: PaperPlan) -> Outputs:
    runs = plan.runs
    return Outputs(
        package="memrods.workflows.paper",
        tables="claims.scorecard",
        rules="paper.smk",
        settings=plan.as_json(plan.study.model_dump(mode="json")),
        figures={
            name: needs(figure.runs(runs), runs, figure.style_files())
            for name, figure in available(FIGURES, runs).items()
        },
        movies={
            name: needs(movie.runs(runs), runs) for name, movie in available(MOVIES, runs).items()
        },
        page=needs(runs, runs, [PAGE_TEMPLATE, *(plan.results / name for name in SCORECARD_FILES)]),
    )
