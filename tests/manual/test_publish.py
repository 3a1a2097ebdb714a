import json
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from PIL import Image
from support.invented_results import invent
from support.manual import ROOT

from memrods.analysis.tables import read_table, write_table
from memrods.workflows.paper import figures as paper_figures
from memrods.workflows.paper.claims import scorecard
from memrods.workflows.paper.claims.stored import Entry, Scorecard

NO_RUN = None, (None, None)


def write_results(folder, claims, states, figures, scale="desk"):
    (folder / "tables").mkdir(parents=True)
    (folder / "figures").mkdir()
    text = dict.fromkeys(("section", "statement", "quantity", "paper", "verdict", "reason"), "")
    unknown = {"paper_uncertainty": None, "uncertainty": None, "accepted": (0, None)}
    entries = [
        Entry(id=key, ours=ours, interval=interval, **text, **unknown)
        for key, (ours, interval) in claims.items()
    ]
    Scorecard(scale=scale, claims=entries).write(folder / "scorecard.json")
    table = pd.DataFrame(states).assign(experiment="flat", ratio=0.5, tension=0, ruptured=0)
    # A name's first letter stands for the run's condition.
    write_table(
        table.assign(variant=table["run"].str[0]),
        folder / "tables/states.csv",
        dict.fromkeys(states, "r_rod"),
    )
    for name, runs in figures.items():
        table = pd.DataFrame({"source": [folder.name]})
        write_table(table, folder / f"figures/{name}.csv", {}, {"runs": runs})
        Image.new("RGB", (3000, 20)).save(folder / f"figures/{name}.png")
    return folder


def publish(site, *arguments):
    command = [sys.executable, "-B", site / "publish.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def values(site):
    return {claim.id: claim.ours for claim in Scorecard.read(site / "scorecard.json").claims}


def sources(site):
    return {path.stem: read_table(path)["source"][0] for path in site.glob("figures/*.csv")}


def contents(site):
    return {path: path.read_bytes() for path in site.rglob("*") if path.is_file()}


def empty_site(folder):
    folder.mkdir()
    for script in ROOT.glob("docs/reproduction/*.py"):
        shutil.copy(script, folder)
    return folder


@pytest.fixture
def site(tmp_path):
    site = empty_site(tmp_path / "site")
    first = write_results(
        tmp_path / "first",
        {"absent": (1, (0, 2)), "one_run": (1, (0, 2)), "again": (1, (0, 2)), "new": NO_RUN},
        {"run": ["a-r1", "b-r1"], "z_rm": [0.1 + 0.2, 1.0]},
        {"absent": ["a"], "fewer": ["a", "b"], "more": ["b"]},
    )
    assert publish(site, first).returncode == 0
    return site


@pytest.fixture
def second(tmp_path):
    return write_results(
        tmp_path / "second",
        {"absent": NO_RUN, "one_run": (5, (None, None)), "again": (5, (4, 6)), "new": (5, (4, 6))},
        {"run": ["b-r1", "c-r1"], "r_g": [2.0, 3.0]},
        {"fewer": ["b", "c"], "more": ["b", "c"], "new": ["c"]},
    )


def test_results_replace_all_that_is_published(site, second):
    assert publish(site, second).returncode == 0
    assert values(site) == values(second)
    assert sources(site) == sources(second)
    assert list(read_table(site / "states.csv")["run"]) == ["b-r1", "c-r1"]
    assert Image.open(site / "figures/new.png").size == (1500, 10)


def test_added_results_replace_only_what_they_cover(site, second):
    assert "Kept the published fewer" in publish(site, second, "--add").stdout
    assert values(site) == {"absent": 1, "one_run": 1, "again": 5, "new": 5}
    assert sources(site) == {"absent": "first", "fewer": "first", "more": "second", "new": "second"}
    states = read_table(site / "states.csv")
    assert list(states["run"]) == ["a-r1", "b-r1", "c-r1"]
    assert [states["z_rm"][0], states["r_g"][2]] == pytest.approx([0.3, 3])
    assert states.attrs["units"]["z_rm"] == states.attrs["units"]["r_g"] == "r_rod"


def test_further_snapshots_stand_beside_the_published_until_one_figure_has_all(tmp_path):
    site = empty_site(tmp_path / "site")
    for part, runs, options, expected in (
        ("first", ["a", "b"], [], {"fig04": "first"}),
        ("further", ["c"], ["--add"], {"fig04": "first", "fig04b": "further"}),
        ("repeat", ["a", "b"], ["--add"], {"fig04": "first", "fig04b": "further"}),
        ("whole", ["a", "b", "c"], ["--add"], {"fig04": "whole"}),
    ):
        results = write_results(tmp_path / part, {}, {"run": ["a-r1"]}, {"fig04": runs})
        assert publish(site, results, *options).returncode == 0
        assert sources(site) == expected
        assert {path.stem for path in site.glob("figures/*.png")} == set(expected)


@pytest.mark.parametrize(("bare_runs", "kept"), [(["clock"], True), (["clock", "strip"], False)])
def test_repeated_clocks_and_a_lone_replica_displace_nothing(tmp_path, bare_runs, kept):
    site = empty_site(tmp_path / "site")
    first = write_results(
        tmp_path / "first",
        {"membrane.kappa": (1, (0, 2))},
        {"run": ["a-r1", "a-r2"], "z_rm": [1, 2]},
        {"calibration": ["clock", "strip"]},
    )
    assert publish(site, first).returncode == 0
    second = write_results(
        tmp_path / "second",
        {"membrane.kappa": (5, (4, 6))},
        {"run": ["a-r1"], "z_rm": [5]},
        {"calibration": bare_runs},
    )
    assert publish(site, second, "--add").returncode == 0
    assert values(site) == values(first if kept else second)
    assert list(read_table(site / "states.csv")["z_rm"]) == [1, 2]


@pytest.mark.parametrize(
    ("scale", "run", "figures", "options", "cause"),
    [
        ("quick", "c-r1", {"new": []}, ["--add"], "the scale quick"),
        ("desk", "c-r1", {}, [], "no figures"),
        ("desk", "a2-r1", {"new": []}, ["--add"], "different settings: a-r1, a2-r1"),
    ],
)
def test_unfit_results_change_nothing(site, tmp_path, scale, run, figures, options, cause):
    before = contents(site)
    unfit = write_results(tmp_path / "unfit", {}, {"run": [run]}, figures, scale)
    refusal = publish(site, unfit, *options)
    assert refusal.returncode == 1
    assert cause in refusal.stderr
    assert contents(site) == before


JOINED = "fig06", "fig07", "fig09"
SHEETS_ALONE = {name: {"replicas": 0} for name in ("pair", "vesicle", "straight_rods")}
SLACK = {"tension": 0, "ratios": [0.5, 0.75]}
TAUT = {"tension": 50, "ratios": [0.5]}
SHORT = {"tension": 50, "ratios": [0.75], "duration": 4, "replicas": 1}


def analysed(results, random_starts, striped_starts=(), figures=JOINED):
    """Run the workflow's own analysis on some of the sheets in a folder."""
    settings = results.plan.study.model_dump(mode="json")
    settings["flat"] |= {"random_starts": random_starts, "striped_starts": striped_starts}
    scorecard.main(json.dumps(settings))
    for name in figures:
        paper_figures.main(json.dumps(settings), name)
    return results.plan.results


@pytest.fixture
def sheets(tmp_path):
    flat = {"random_starts": [SLACK, TAUT, SHORT], "striped_starts": [TAUT]}
    return invent(tmp_path / "sheets", true=False, flat=flat, **SHEETS_ALONE)


def test_parts_join_to_the_figures_and_claims_of_the_whole(sheets, tmp_path):
    site = empty_site(tmp_path / "site")
    assert publish(site, analysed(sheets, [SLACK])).returncode == 0
    before = contents(site)
    # A lone first replica, as a snapshot needs, must not displace the three that are published.
    part = analysed(sheets, [{**SLACK, "replicas": 1}, TAUT, SHORT], [TAUT])
    assert publish(site, part, "--add").returncode == 0

    whole = analysed(sheets, [SLACK, TAUT, SHORT], [TAUT])
    for name in JOINED:
        joined, expected = (read_table(folder / f"figures/{name}.csv") for folder in (site, whole))
        order = [key for key in ("variant", "ratio", "tension") if key in expected]
        expected = expected.sort_values(order, kind="stable", ignore_index=True)
        pd.testing.assert_frame_equal(joined, expected)
        for table in joined, expected:
            table.attrs["metadata"]["runs"].sort()
        assert joined.attrs == expected.attrs
        picture = site / f"figures/{name}.png"
        assert picture.read_bytes() != before[picture]
    assert values(site)["flat.no_rupture"] == 13
    assert values(site)["flat.tension_area"] is not None, "its conditions are in different parts"
    joined, expected = (Scorecard.read(each / "scorecard.json").claims for each in (site, whole))
    for ours, wholes in zip(joined, expected, strict=True):
        assert (ours.id, ours.verdict) == (wholes.id, wholes.verdict)
        assert ours.interval == pytest.approx(wholes.interval), ours.id


def test_a_part_with_fewer_replicas_changes_nothing(sheets, tmp_path):
    site = empty_site(tmp_path / "site")
    assert publish(site, analysed(sheets, [TAUT], figures=["fig06"])).returncode == 0
    before = contents(site)
    part = analysed(sheets, [{**TAUT, "replicas": 2}], figures=[])
    refusal = publish(site, part, "--add")
    assert refusal.returncode == 1
    assert re.search("lacks published replicas: flat/random-.*-g50-.*-r3$", refusal.stderr)
    assert contents(site) == before
