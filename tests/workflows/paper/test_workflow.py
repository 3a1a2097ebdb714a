"""Every rule, with real simulations, at the tiny scale."""

import json
import re
import shutil
import subprocess
from contextlib import chdir

import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image
from support.pages import check_links, read_page
from support.study import SNAKEMAKE

from memrods.analysis.tables import read_table
from memrods.workflows.cli import main
from memrods.workflows.loading import make_plan
from memrods.workflows.measure.export import export
from memrods.workflows.report.products import Products
from memrods.workflows.store.ledger import Ledger

RESULTS = "my <i x>results & $HOME's"
# The tiny scale's own bare sheet is too short to measure D.
TINY = {"scale": "tiny", "results": RESULTS, "calibration": {"duration": 1, "frame_interval": 0.02}}
THEORY = 1, 2, 11


def snakemake(folder, *words):
    result = subprocess.run([*SNAKEMAKE, *words], cwd=folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout + result.stderr


def due(folder, *words):
    """Return how many jobs of each rule a dry run lists."""
    lines = re.findall(r"^(\w+) +(\d+)$", snakemake(folder, "--dry-run", *words), re.MULTILINE)
    return {rule: int(count) for rule, count in lines if rule not in ("all", "total")}


def configure(folder, **settings):
    settings |= TINY
    (folder / "config.yaml").write_text(json.dumps(settings))
    return make_plan(settings)


# One test, so that the workflow runs once however the tests are shared out.
def test_the_whole_study(tmp_path):
    main(["init", str(tmp_path)])
    plan, results = configure(tmp_path), tmp_path / RESULTS
    # One figure alone needs its own run, and the sheet that measures D.
    assert due(tmp_path, "--", f"{RESULTS}/figures/fig08.png") == {
        "simulate": 2,
        "measure": 2,
        "figure": 1,
    }
    snakemake(tmp_path)
    check_figures(results)
    check_movies(results)
    check_page(results, plan)
    claims = json.loads((results / "scorecard.json").read_text())["claims"]
    assert {c["verdict"] for c in claims if not c["id"].startswith("theory.")} == {"undecided"}

    check_the_records_alone_give_the_same(tmp_path, results)
    check_publishing(tmp_path, results)

    # A deleted figure and one more condition: only what shows them is made again.
    (results / "figures/fig06.pdf").unlink()
    rows = [*plan.settings["flat"]["striped_starts"], {"tension": 50, "ratios": [0.5]}]
    configure(tmp_path, flat={"striped_starts": rows})
    assert due(tmp_path) == {"simulate": 1, "measure": 1, "figure": 2, "scorecard": 1, "page": 1}


def check_the_records_alone_give_the_same(folder, results):
    main(["init", str(other := folder / "elsewhere")])
    configure(other)
    shutil.copytree(results / "records", other / RESULTS / "records/from the cluster")
    assert due(other).keys() == {"measure", "figure", "scorecard", "page"}
    with chdir(other):
        plan = make_plan(TINY)
        for name in plan.simulations:
            export(Ledger(plan), name)
        (products := Products(plan)).findings()
        products.figure("fig05")
    for name in "scorecard.json", "tables/states.csv", "figures/fig05.png":
        assert (other / RESULTS / name).read_bytes() == (results / name).read_bytes()


def check_publishing(folder, results):
    """The second tier has the first one's records, and wants longer vesicles."""
    for name, more in ("small", {}), ("large", {"vesicle": {"duration": 5}}):
        (folder / f"{name}.yaml").write_text(json.dumps(TINY | more))
    (output := folder / "published").mkdir()
    (output / "README.md").write_text("mine")
    full_size = (results / "figures/fig04.png").read_bytes()
    with chdir(folder):
        assert main(["publish", "small.yaml", "large.yaml", "--output", "published"]) == 0

    def line(where, figure):
        return read_table(where / f"figures/{figure}.csv").attrs["metadata"]["sampling"]

    assert line(output, "fig04") == f"large: {line(results, 'fig04')}"
    assert line(output, "fig10") == f"small: {line(results, 'fig10')}"
    assert (output / "scorecard.json").read_bytes() == (results / "scorecard.json").read_bytes()
    assert (output / "figures/fig06.csv").read_text() == (results / "figures/fig06.csv").read_text()
    sizes = [Image.open(path).size for path in output.glob("figures/*.png")]
    assert len(sizes) == len(list(results.glob("figures/*.png")))
    assert (np.max(sizes, axis=0) <= (1500, 1000)).all()
    assert not list(output.rglob("*.pdf"))
    assert np.asarray(Image.open(output / "pictures/bumps.jpg")).std() > 10
    assert (output / "README.md").read_text() == "mine"
    assert (results / "figures/fig04.png").read_bytes() == full_size


def check_figures(results):
    for number in range(1, 12):
        stem = results / f"figures/fig{number:02}"
        assert (np.asarray(Image.open(stem.with_suffix(".png")).convert("L")) < 200).mean() > 0.003
        assert stem.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
        table = read_table(stem.with_suffix(".csv"))
        assert len(table)
        if number not in THEORY:
            assert re.match(r"N = \d+; .* τ; 1 replica ", table.attrs["metadata"]["sampling"])
            assert table.attrs["metadata"]["fewest_replicas"] == 1

    sampling = read_table(results / "figures/fig06.csv").attrs["metadata"]["sampling"]
    assert sampling.endswith(" (paper: N = 25,600; 4 replicas)")

    constants = read_table(results / "figures/calibration.csv").set_index("quantity")["value"]
    assert 1.25 < constants["a0"] < 1.31
    assert 4 < constants["Gamma"] < 7.5
    # The paper's τ is about 1000 τ0, and long runs of a large sheet give 0.104.
    assert constants["D"] == pytest.approx(0.104, rel=0.07)
    assert abs(10 * constants["R_ves"] / np.sqrt(400 * 1.25 / (4 * np.pi)) - 1) < 0.03
    areas = read_table(results / "figures/fig06.csv").query("time == 0")["area_xy"]
    assert np.allclose(areas, 900 * 1.24 / 100)
    densities = read_table(results / "figures/fig03.csv").groupby(["case", "quantity"])
    assert np.allclose(densities[["density", "theory_paper", "theory_fit"]].mean(), 1)


def check_movies(results):
    for number in 1, 2, 3:
        _, *frames = imageio_ffmpeg.read_frames(str(results / f"movies/movie{number}.mp4"))
        assert len(frames) >= 5
        assert frames[0] != frames[-1]


def check_page(results, plan):
    page = read_page(results)
    assert not page.tags & {"i", "script"}
    assert RESULTS in page.text
    assert {"figures/fig01.png", "figures/fig11.pdf", "movies/movie3.mp4"} <= check_links(results)
    assert all(str(run.seed) in page.text for run in plan.simulations.values())


def test_the_paper_scale_has_a_dry_run_that_shows_the_cost(tmp_path):
    main(["init", str(tmp_path)])
    output = snakemake(tmp_path, "--dry-run", "--quiet", "rules", "--config", "scale=paper")
    assert re.search(r"[\d,.]+ core-hours and [\d,.]+ GB", output)
    assert not (tmp_path / "results").exists()
