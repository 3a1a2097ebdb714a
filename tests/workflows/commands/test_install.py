"""memrods installed outside the checkout runs the main job, with the dependencies already here.

By default the job stops at one figure. MEMRODS_TEST_WHOLE_JOB=1 takes it to the end.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
SOURCES = [
    "analysis",
    "examples",
    "plugin",
    "theory",
    "workflows",
    "pyproject.toml",
    "README.md",
    "LICENSE",
    ".gitignore",
]
OFFLINE = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"]
# These tests are about what gets installed, so they do not wait for an optimising compiler.
QUICK_BUILD = {"SKBUILD_CMAKE_BUILD_TYPE": "Plain", "CXXFLAGS": "-O0"}
WHOLE_JOB = os.environ.get("MEMRODS_TEST_WHOLE_JOB") == "1"

pytest.importorskip("scikit_build_core")


def call(*words, **options):
    result = subprocess.run(words, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def files_in(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")
    return {path.relative_to(folder) for path in files}


def copy_sources(target):
    target.mkdir()
    for name in SOURCES:
        copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy
        copy(ROOT / name, target / name)


def new_environment(path):
    """Return the Python of a new environment that sees our dependencies, but not the checkout."""
    venv.create(path)
    (packages,) = path.glob("lib/python*/site-packages")
    # Python searches a folder named in a .pth file, but skips the editable install's .pth in it.
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return path / "bin/python"


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_init_then_snakemake(tmp_path, route):
    source, study = tmp_path / "source", tmp_path / "my study"
    copy_sources(source)
    # The README's example leaves these in a checkout, and they must not be installed.
    written = {Path(name) for name in ("log.lammps", "rods.dump", "rods.restart", "rods.png")}
    for name in written:
        (source / "examples" / name).touch()
    expected = {folder.name: files_in(folder) - written for folder in source.iterdir()}
    python = new_environment(tmp_path / "environment")
    building = os.environ | QUICK_BUILD
    if route == "wheel":
        call(sys.executable, "-m", "pip", "wheel", *OFFLINE, "-w", tmp_path, source, env=building)
        (requirement,) = tmp_path.glob("memrods-*.whl")
    else:
        author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        for words in ["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Test"]:
            call("git", *words, cwd=source)
        requirement = f"git+{source.as_uri()}"
    call(python, "-m", "pip", "install", *OFFLINE, "--ignore-installed", requirement, env=building)
    shutil.rmtree(source)
    (package,) = tmp_path.glob("environment/lib/python*/site-packages/memrods")
    for folder in "analysis", "examples", "theory", "workflows":
        assert files_in(package / folder) == expected[folder]

    clean = {key: value for key, value in os.environ.items() if key != "LAMMPS_PLUGIN_PATH"}
    call(python.with_name("memrods"), "init", study, "--example", "sorting", env=clean)
    assert (study / "sorting.yaml").is_file()
    targets, figures = ([], 11) if WHOLE_JOB else (["--", "results/tiny/figures/fig08.png"], 1)
    snakemake = [python, "-m", "snakemake", "--cores", "1", "--config", "scale=tiny"]
    call(*snakemake, *targets, cwd=study, env=clean)

    results = study / "results/tiny"
    assert len(list(results.glob("figures/fig??.png"))) == figures
    assert (results / "index.html").exists() == WHOLE_JOB
    log = next(results.glob("runs/**/simulation.log")).read_text()
    assert f"plugins from {package}" in log
