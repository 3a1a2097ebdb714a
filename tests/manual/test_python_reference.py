import pkgutil
import runpy
import shutil
from importlib import import_module

import pytest
from support.dumps import write_all
from support.manual import ROOT, blocks, page

from memrods import theory


def test_the_examples_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(write_all(tmp_path))
    shutil.copy("plain", "run.dump")
    exec("\n".join(code for _, code in blocks(page("python.md"))), names := {})
    check_study(names["study"], names["taut"], names["summary"])
    printed = capsys.readouterr()
    assert "roughness" in printed.out
    # What a terminal is left with: the study's notice and its bar, and then the single run's line.
    notice, bar, _ = (line.rpartition("\r")[2] for line in printed.err.strip("\n").split("\n"))
    assert notice.startswith("WARNING: convex: asked for a radius")
    assert bar.startswith("glimpse: 100%")
    for name in "step0.png", "step40.png", "run.mp4", "my-run/finished.json":
        assert (tmp_path / name).is_file()


def check_study(study, taut, summary):
    assert list(summary["set.stage"]) == ["slack", "taut"]
    assert summary["area_xy"][1] > summary["area_xy"][0]
    slack = study.universe(study.runs["run"][0])
    assert (len(slack.trajectory), len(slack.bonds)) == (4, 27)
    areas = list(study.frames(taut)["area_xy"])
    assert areas[0] == pytest.approx(slack.trajectory[-1].dimensions[:2].prod())
    assert areas[1:] == pytest.approx(list(study.series(taut)["area_xy"]))

    shutil.rmtree(study.results / "runs")
    assert study.runs["done"].all()
    kept = [ts.dimensions[:2].prod() for ts in study.universe(taut).trajectory]
    assert kept == pytest.approx(areas)
    with pytest.raises(ValueError, match="The nearest valid one is 'kinetics'"):
        study.table("kinetic")


def test_every_name_in_the_tables_exists():
    names = runpy.run_path(ROOT / "docs/site/reference.py")["public_names"]()
    assert len(names) > 40 + len(theory.__all__)
    assert all(map(pkgutil.resolve_name, names))


@pytest.mark.parametrize("package", ["reading", "observables", "rendering"])
def test_every_public_name_of_the_analysis_is_listed(package):
    names = import_module(f"memrods.analysis.{package}").__all__
    assert [name for name in names if f"`{package}.{name}`" not in page("python.md")] == []


def test_every_function_of_the_theory_is_listed():
    assert [
        name for name in theory.__all__ if name.islower() and name not in page("theory.md")
    ] == []
