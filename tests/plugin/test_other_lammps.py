"""A plugin that was built for another LAMMPS says so, and leaves the rest of LAMMPS usable."""

import os
import subprocess
from pathlib import Path

import pytest
from support.engine import BIN, deck, launch

PLUGIN = Path(__file__).parents[2] / "plugin"


@pytest.fixture(scope="module")
def foreign(tmp_path_factory):
    folder = tmp_path_factory.mktemp("foreign")
    environment = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    for words in (
        ["-S", PLUGIN, "-B", folder, "-DLAMMPS_RELEASE=20240829"],
        ["--build", folder, "--target", "memrodsplugin"],
    ):
        subprocess.run([BIN / "cmake", *words], check=True, env=environment, capture_output=True)
    return {"MEMRODS_PLUGIN_DIR": str(folder), "LAMMPS_PLUGIN_PATH": ""}


@pytest.mark.parametrize("ranks", [1, 2])
def test_both_releases_are_named(tmp_path, foreign, ranks):
    process = launch(tmp_path, deck() + "run 0", ranks, foreign)
    assert process.returncode != 0
    assert "built for LAMMPS 2024.8.29" in process.stdout
    assert "this is LAMMPS 2025.7.22" in process.stdout


def test_decks_without_our_styles_still_run(tmp_path, foreign):
    assert launch(tmp_path, "pair_style lj/cut 2.5", environment=foreign).returncode == 0
