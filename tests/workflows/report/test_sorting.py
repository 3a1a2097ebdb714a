"""The sorting table and its warnings, from tables of frames whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from support.features import BASE

from memrods import theory
from memrods.analysis.estimators.uncertainty import exact
from memrods.workflows.features.sorting import curve as sorting
from memrods.workflows.features.sorting.hard_rods import USUAL_KAPPA, hard_rod, rigidity_of
from memrods.workflows.loading import make_plan
from memrods.workflows.report.outputs import Outputs
from memrods.workflows.report.results import Results
from memrods.workflows.report.rounding import with_error
from memrods.workflows.store.ledger import Ledger

RADII = {20: 8.0, 30: 6.5, 50: 5.0, 80: 4.0, 120: 3.3, 200: 2.6}
DRIFTS, TORN = 120, 200


def gaussian(radius):
    return np.exp((0.2**2 - (1 / radius - 0.2) ** 2) / (2 * 0.1**2))


class Known(Results):
    """The flat part has a protein in one frame of four, so no single frame has the true ratio."""

    def frames(self, run):
        tension, count = round(100 * run.simulation.tension), 400
        wall = np.full(count, 0.01 * gaussian(RADII[tension]))
        if tension == DRIFTS:
            wall *= np.linspace(1, 9, count)
        return pd.DataFrame(
            {
                "step": run.simulation.ramp_steps + np.arange(count),
                "wall_coverage_2": wall,
                "flat_coverage_2": 0.04 * (np.arange(count) % 4 == 0),
                "tether_radius": RADII[tension],
                "tether_length": 10.0,
                "tether_force": 20.0,
                "ruptured": float(tension == TORN),
            }
        )

    def durations(self, run):
        return 1, 100

    def spectral_rigidity(self, sheets):
        return exact(16)


@pytest.fixture(scope="module")
def content():
    keys = {"extension": 2, "ramp": 0.1, "rods": {"a": {"curvature": 2, "fraction": 0.05}}}
    plan = make_plan(BASE | keys | {"sweep": {"tension": list(RADII)}})
    return sorting.table(Known(plan), plan.cases)


def test_the_ratio_is_that_of_the_mean_coverages(content):
    rows = content.table.head(4)
    assert list(rows["sorting"]) == pytest.approx(list(map(gaussian, [*RADII.values()][:4])))
    assert list(rows["flat_coverage"]) == pytest.approx([0.01] * 4)
    assert rows["sorting_error"].isna().all()


def test_unsettled_and_torn_points_enter_no_fit(content):
    assert list(content.table["settled"]) == [True] * 4 + [False] * 2
    assert list(content.table.loc[0, ["peak", "width"]]) == pytest.approx([2, 1])


def test_each_fault_has_its_warning(content):
    said = "\n".join(content.warnings)
    assert "tension = 120: the sorting of a has not settled, since it drifts" in said
    assert "tension = 200: 1 of 1 replicas have no whole tether" in said
    assert said.count("drained the flat membrane of a, from 5.0% to 1.0%") == 5


def test_an_error_of_rounding_is_not_printed():
    assert with_error(74.99999000000001, 5.9e-15) == "75"
    assert with_error(12345.6, 789.1) == "12350 ± 790"
    assert with_error(74.9912, 0.0013) == "74.9912 ± 0.0013"


ROD = hard_rod(7, 1.2, rigidity_of(7, 1, USUAL_KAPPA))
TUBES = [2.5, 1.65, 1.1, 0.75, 0.5, 0.35]


class OfTheory(Known):
    """Tubes that follow the theory, and a sheet that has half of its reservoir."""

    def frames(self, run):
        radius, reservoir = getattr(run.simulation.geometry, "radius", 0), 0.05
        tube = theory.tube_of_radius(radius / 10 or 1, reservoir, ROD, USUAL_KAPPA)
        row = {"coverage_2": tube.coverage if radius else reservoir / 2, "force_x": tube.force / 10}
        return pd.DataFrame(row | {"step": range(9), "radius": radius})

    def series(self, run):
        flow = dict.fromkeys(("arrivals_2", "departures_2"), range(200))
        return pd.DataFrame(flow | {"proteins_2": 9, "step": run.simulation.ramp_steps})


def tubes_with(*others, **keys):
    rod = {"curvature": 1.2, "segments": 7, "model": "arc", "reservoir": 0.05, "excess": 9}
    sweep = [{"geometry": "tube", "radius": TUBES}, *others]
    plan = make_plan(BASE | {"rods": {"a": rod | keys.pop("rod", {})}, "sweep": sweep} | keys)
    return plan, sorting.table(OfTheory(plan), plan.cases[: len(TUBES)])


@pytest.mark.parametrize("model", ["arc", "supple"])
def test_tubes_get_the_theory_and_the_tension_that_they_stand_for(model):
    content = tubes_with(rod={"model": model})[1]
    rows, ((line,), _) = content.table, content.pictures
    assert line.attrs["is_fitted"] == (model != "arc")
    assert list(rows["theory_sorting"]) == pytest.approx(list(rows["sorting"]), rel=1e-3)
    assert list(rows["theory_force"]) == pytest.approx(list(rows["tether_force"]), rel=1e-3)
    exact = theory.tube_of_radius(TUBES, 0.05, ROD, USUAL_KAPPA).tension
    bare = USUAL_KAPPA / 2 / np.square(TUBES)
    assert np.abs(rows["tension"] - exact).max() < 0.1 * np.abs(bare - exact).max()


def test_a_sheet_in_the_same_solution_gives_the_flat_coverage():
    alone, (plan, beside) = tubes_with()[1], tubes_with({"tension": 20})
    assert "add a flat sheet" in "".join(alone.warnings)
    assert not beside.warnings
    assert list(beside.table["sorting"]) == pytest.approx(list(2 * alone.table["sorting"]))
    assert plan.cases[-1].runs[0].name in Outputs(Ledger(plan)).figure("sorting").runs


@pytest.mark.parametrize(
    ("segments", "reservoir", "is_asked"), [(10, 0.02, True), (6, 0.01, False)]
)
def test_rods_that_cluster_on_a_sheet_need_one_at_a_low_reservoir(segments, reservoir, is_asked):
    """In records/evidence/clusters.yaml, the longer rods covered 18% of a sheet."""
    rod = {"segments": segments, "curvature": 1.05, "reservoir": reservoir}
    assert ("add a flat sheet" in "".join(tubes_with(rod=rod)[1].warnings)) == is_asked


def test_data_are_drawn_in_the_units_of_the_figure_and_redraw_it_when_they_change(tmp_path):
    (data := tmp_path / "data.csv").write_text("tension (µN/m),force (pN),sorting\n40,15,3\n")
    plan, content = tubes_with(data=str(data))
    table, table.attrs["units"] = content.table, content.units
    table.attrs["metadata"] = content.metadata | {"sampling": ""}
    panels = sorting.draw(table, *content.pictures).axes
    drawn = [panel.containers[-1].lines[0].get_xydata()[0] for panel in panels[2:]]
    assert np.ravel(drawn) == pytest.approx([0.2, 15, 0.2, 3])
    before = Outputs(Ledger(plan)).figure("sorting").text
    data.write_text("tension (µN/m),force (pN),sorting\n40,16,3\n")
    assert Outputs(Ledger(plan)).figure("sorting").text != before


def test_data_that_cannot_be_read_or_shown_are_refused_before_any_run(tmp_path):
    (data := tmp_path / "data.csv").write_text("radius,force (pN)\n40,15\n")
    with pytest.raises(ValueError, match=r"data: .*'radius' is ambiguous"):
        tubes_with(data=str(data))
    data.write_text("radius (nm),force (pN)\n40,15\n")
    with pytest.raises(ValueError, match="data: it is drawn on the sorting figure"):
        make_plan(BASE | {"data": str(data)})


class Pulled(Known):
    series = OfTheory.series


def test_a_tether_in_a_solution_is_compared_with_the_reservoir_and_not_with_its_curved_sheet():
    rods = {"a": {"curvature": 2, "reservoir": 0.005, "excess": 9}}
    plan = make_plan(BASE | {"extension": 2, "ramp": 0.02, "rods": rods, "tension": 50})
    (row,) = sorting.table(Pulled(plan), plan.cases).table.to_dict("records")
    assert (row["sorting"], row["flat_coverage"]) == pytest.approx((2 * gaussian(5.0), 0.005))
