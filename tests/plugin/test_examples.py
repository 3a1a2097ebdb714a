"""The example decks run as they are, and do what their comments say."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from lammps.formats import LogFile
from support.engine import launch
from support.manual import page

from memrods.analysis.reading import open_universe

EXAMPLES = Path(__file__).parents[2] / "examples"


def thermo(folder, name, ranks=1, steps=None):
    # Whoever follows the README leaves a restart file there, which would replace the test's own.
    shutil.copytree(EXAMPLES, folder, ignore=shutil.ignore_patterns("rods.*"), dirs_exist_ok=True)
    shorter = f"variable steps index {steps}\n" if steps else ""
    process = launch(folder, f"{shorter}include {name}\n", ranks)
    assert process.returncode == 0, process.stdout
    return {key: np.array(rows) for key, rows in LogFile(folder / "log.lammps").runs[-1].items()}


def test_every_example_is_tested_here():
    names = {path.name for path in EXAMPLES.glob("in.*")}
    assert names == {"in.sheet", "in.stock", "in.rods", "in.continue"}


def test_sheet(tmp_path):
    assert thermo(tmp_path, "in.sheet")["v_area"][3:].mean() == pytest.approx(1.2454, abs=0.01)


def test_stock(tmp_path):
    assert thermo(tmp_path, "in.stock")["Temp"][3:].mean() == pytest.approx(1, abs=0.06)


def test_rods_and_their_continuation(tmp_path):
    first = thermo(tmp_path, "in.rods", steps=10_000)
    assert first["v_c1"][[0, -1]] == pytest.approx([0, 0.4])
    assert first["Lx"][-1] < first["Lx"][0]
    assert "1600 atoms" in (tmp_path / "log.lammps").read_text()

    second = thermo(tmp_path, "in.continue", ranks=2, steps=2000)
    assert second["Lx"][0] == first["Lx"][-1]
    assert second["v_tension"][-1] == 1


@pytest.mark.parametrize("name", ["in.sheet", "in.stock"])
def test_the_manuals_dump_line_works_in_the_examples(tmp_path, name):
    line = next(line for line in page("analysis.md").splitlines() if line.startswith("dump "))
    commands = f"variable steps index 0\n{(EXAMPLES / name).read_text()}{line}\nrun 0"
    assert launch(tmp_path, commands).returncode == 0
    assert open_universe(tmp_path / "run.dump").trajectory.ts.data["orientations"].shape[1] == 3
