"""`memrods fit`, on data that are drawn from the theory and on the example."""

import math
import shutil

import numpy as np
import pandas as pd
import pytest
from support.manual import ROOT

from memrods import theory
from memrods.analysis.estimators.rod_fit import Search, fit_rod
from memrods.workflows import fit_protein
from memrods.workflows.cli import main
from memrods.workflows.features.sorting import hard_rods
from memrods.workflows.loading import load, make_plan

KT = 4.141947
"""In pN nm. The data below are in nm, so that they also test the conversions."""


def rod_in_nm(curvature=1 / 18, rigidity=1500, kappa=22):
    rod = hard_rods.hard_rod(7, 20 * curvature, rigidity / 400, kappa)
    sizes = {"length": 7 * 2.3, "width": 2 * 1.24**0.5, "twist": 400 * rod.twist}
    return rod._replace(curvature=curvature, rigidity=rigidity, **sizes)


ROD = rod_in_nm()
RADII = np.geomspace(8, 60, 8)


def assay(coverage=0.01, rod=ROD, kappa=22, radii=RADII):
    tube = theory.tube_of_radius(radii, theory.reservoir_for(coverage, rod), rod, kappa)
    columns = {"radius (nm)": radii, "tension (mN/m)": KT * tube.tension, "coverage": coverage}
    return pd.DataFrame(columns | {"S": tube.coverage / coverage, "force (pN)": KT * tube.force})


def fitted(folder, table, **options):
    table.to_csv(folder / "assay.csv", index=False)
    return fit_protein(folder / "assay.csv", "14 nm", **options)


@pytest.mark.parametrize("missing", [["tension (mN/m)"], ["radius (nm)"], ["tension (mN/m)", "S"]])
def test_exact_data_give_the_protein_back(tmp_path, missing):
    table = pd.concat([assay(0.01), assay(0.05)[::2]])
    fit = fitted(tmp_path, table[table["tension (mN/m)"] > 0].drop(columns=missing))
    found = fit.radius.value, fit.rigidity, fit.kappa.value
    assert found == pytest.approx((18, 1500, 22), rel=0.01)
    assert not fit.unfixed


def test_a_protein_on_the_wrong_side_has_a_negative_radius(tmp_path):
    table = assay(rod=rod_in_nm(-1 / 30, kappa=hard_rods.USUAL_KAPPA))[
        ["radius (nm)", "coverage", "S"]
    ]
    fit = fitted(tmp_path, table)
    assert fit.radius.low <= fit.radius.value <= fit.radius.high
    assert fit.radius.value == pytest.approx(-30, rel=0.01)


@pytest.mark.parametrize("has_errors", [True, False])
def test_the_intervals_hold_the_truth_as_often_as_they_should(has_errors):
    """records/evidence/recover.py makes many more trials."""
    random, exact, scores = np.random.default_rng(1), assay()["S"].to_numpy(), []
    search = Search(ROD.length, rod_in_nm, 0.2, (1, 1e5), (22, 22))
    for _ in range(20):
        points = pd.DataFrame({"radius": RADII, "coverage": 0.01, "tension": math.nan})
        points["sorting"] = exact * random.normal(1, 0.15, len(exact))
        fit = fit_rod(points.assign(sorting_error=0.15 * exact) if has_errors else points, search)
        for (value, low, high), truth in (fit.curvature, 1 / 18), (fit.rigidity, 1500):
            scores.append(abs((truth - value) / ((high if truth > value else low) - value)))
    assert np.mean(np.less(scores, 1)) >= 0.85
    # Nor are they needlessly wide: half of the truths lie a third of the way to an end, or further.
    assert 0.2 < np.median(scores) < 0.55


def test_the_stiffness_is_less_sure_where_kappa_is(tmp_path):
    """The ratios fix K whatever κ is, but a softer membrane needs a stiffer rod for that K."""
    table = assay().drop(columns="tension (mN/m)")
    table["sorting error"], table["force error (pN)"] = 0.02 * table["S"], table["force (pN)"] / 2
    free, held = fitted(tmp_path, table), fitted(tmp_path, table, kappa=22)
    assert free.stiffness.value == pytest.approx(held.stiffness.value, rel=0.01)
    assert np.ptp(free.stiffness) > 2 * np.ptp(held.stiffness)


@pytest.mark.parametrize(
    ("rod", "radii", "unfixed"),
    [(rod_in_nm(rigidity=1e-9), RADII, "radius"), (ROD, np.linspace(90, 120, 8), "stiffness")],
)
def test_it_says_what_the_data_cannot_fix(tmp_path, rod, radii, unfixed):
    table = assay(rod=rod, radii=radii)[["radius (nm)", "coverage", "S"]]
    table["S"] *= np.random.default_rng(2).normal(1, 0.15, 8)
    fit = fitted(tmp_path, table)
    assert f"the data cannot fix the {unfixed}" in str(fit)
    (tmp_path / "study.yaml").write_text(fit.study(tmp_path))
    assert make_plan(load([tmp_path / "study.yaml"])[0]).cases


def test_a_misfit_is_said_and_widens_the_intervals(tmp_path):
    table = assay()[["radius (nm)", "coverage", "S"]].assign(error=0.05)
    good, bad = fitted(tmp_path, table), fitted(tmp_path, table.assign(S=table["S"] + [0, 1] * 4))
    assert ("misses" in str(good), "misses" in str(bad)) == (False, True)
    assert np.ptp(bad.radius) > 5 * np.ptp(good.radius)


def test_the_study_has_the_conditions_of_the_data_and_no_edit_is_lost(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = pd.concat([assay(0.01), assay(0.06)[2::3]]).drop(columns="tension (mN/m)")
    table.to_excel("my: assay #2.xlsx", index=False)
    (tmp_path / "out").mkdir()
    (tmp_path / "out/a.yaml").write_text("mine")
    assert main(["fit", "my: assay #2.xlsx", "--length", "14", "-o", "out/a.yaml"]) == 0
    assert (tmp_path / "out/a.yaml").read_text() == "mine"
    assert (tmp_path / "out/a-2.png").is_file()
    conditions = [case.condition for case in make_plan(load(["out/a-2.yaml"])[0]).cases]
    assert [c.geometry for c in conditions] == ["tube"] * 8 + ["flat"]
    assert [20 * conditions[k].radius for k in (0, 5)] == pytest.approx([8, 60])
    rod = conditions[-1].rods["fitted"]
    assert theory.flat_coverage(rod.reservoir, ROD) == pytest.approx(0.06, rel=0.01)
    k = 400 * hard_rods.rigidity_of(rod.segments, rod.stiffness, conditions[0].membrane.kappa)
    assert (20 / rod.curvature, k) == pytest.approx((18, 1500), rel=0.01)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda t: t.drop(columns="coverage"), {}, "line 2 has no coverage"),
        (lambda t: t.assign(coverage=0), {}, "no protein to fit"),
        (lambda t: t[:1], {}, "3 constants needs more measurements"),
        (lambda t: t, {"kappa": "3 nm"}, "kappa: 'nm' is not a unit"),
        (lambda t: t, {"coverage": 2}, "coverage: 2 is not within 0 to 0.6"),
    ],
)
def test_what_cannot_be_fitted_is_refused(tmp_path, change, options, message):
    with pytest.raises(ValueError, match=message):
        fitted(tmp_path, change(assay().drop(columns="tension (mN/m)")), **options)


def test_the_relation_gives_the_k_of_tubes_that_it_was_not_fitted_to():
    """Two tubes of ten particles gave 1,000 kT σ², in records/evidence/dilute.yaml."""
    assert hard_rods.rigidity_of(10, 1, 16) == pytest.approx(10, rel=0.15)
    assert hard_rods.stiffness_for(hard_rods.rigidity_of(8, 0.7, 25), 8, 25) == pytest.approx(0.7)
    assert hard_rods.stiffness_for(1000, 8, 25) == math.inf


@pytest.mark.parametrize(("length", "radius", "stiffness"), [(22, 30, 460), (14, 13, 184)])
def test_simulated_proteins_that_no_constant_was_fitted_to_are_found(
    tmp_path, length, radius, stiffness
):
    rows = pd.read_csv(ROOT / "records/evidence/coverages.csv").query("study == 'unseen'")
    rows = rows[rows["segments"] == length / 2]
    tubes, (flat,) = rows[rows["curvature"] > 0], rows["coverage"][rows["curvature"] == 0]
    table = {"radius (nm)": 20 / tubes["curvature"], "coverage": flat}
    table |= {"S": tubes["coverage"] / flat, "force (pN)": KT / 20 * tubes["force"]}
    pd.DataFrame(table).to_csv(tmp_path / "assay.csv", index=False)
    fit = fit_protein(tmp_path / "assay.csv", length)
    assert fit.radius.value == pytest.approx(radius, rel=0.15)
    assert fit.stiffness.value == pytest.approx(stiffness, rel=0.4)


def test_the_example_is_the_study_that_its_spreadsheet_gives(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "examples/simulated-assay.csv", tmp_path)
    assert main(["fit", "simulated-assay.csv", "--length", "22 nm", "-o", "fit.yaml"]) == 0
    written, example = (load([folder / "fit.yaml"])[0] for folder in (tmp_path, ROOT / "examples"))
    assert written | {"data": ""} == example | {"data": ""}
