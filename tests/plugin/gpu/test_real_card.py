"""What only a real card can show. `make test-gpu` runs these."""

import os
import shutil
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from support import oracle
from support.engine import HAS_CARD, ON_CARD, deck, evaluate, launch, read_state, recording

from memrods.plugin import library_folder
from memrods.workflows.benchmark import timesteps

pytestmark = pytest.mark.skipif(not HAS_CARD, reason="needs a GPU: make test-gpu")

REPLICAS = 8
RODS = [(2, 10, 0.4), (3, 10, -0.3)]


def assert_alike(name, cpu, card):
    """Each is a mean and its standard error."""
    print(f"{name}: CPU {cpu[0]:.5f} ± {cpu[1]:.5f}, GPU {card[0]:.5f} ± {card[1]:.5f}")
    assert abs(cpu[0] - card[0]) < 4 * np.hypot(cpu[1], card[1]), name


def test_area_diffusion_rigidity_and_rods_are_the_cpus(tmp_path):
    cpu, card = (
        timesteps.timestep_table(tmp_path / device, [0.02], REPLICAS, 600, device).iloc[0]
        for device in ("cpu", "gpu")
    )
    assert card["blown_up"] == 0
    for name in timesteps.UNITS:
        assert_alike(name, *(row[[name, f"{name}_error"]].to_numpy() for row in (cpu, card)))


@pytest.mark.parametrize("tension", [0, 1])
def test_the_area_and_both_temperatures_are_the_cpus(tmp_path, tension):
    start = deck(oracle.sheet(32).write(tmp_path / "sheet.data"), rods="")

    def means(style, seed):
        (folder := tmp_path / str(seed)).mkdir()
        commands = f"""{start}{style}neighbor 1.2 bin
fix md all meshless/langevin 1 1 4 {seed} tension {tension}
timestep 0.015
run 6000
variable area equal lx*ly/atoms
fix mean all ave/time 100 300 36000 v_area f_md[1] f_md[2] file means format " %.8f"
run 30000
"""
        done = launch(folder, commands)
        assert done.returncode == 0, done.stdout
        return np.loadtxt(folder / "means")[1:]

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        styles = [""] * REPLICAS + [ON_CARD] * REPLICAS
        rows = np.reshape(list(pool.map(means, styles, range(1, 99))), (2, REPLICAS, 3))
    found = np.stack([rows.mean(axis=1), rows.std(axis=1, ddof=1) / REPLICAS**0.5])
    for n, name in enumerate(["area", "t_trans", "t_rot"]):
        assert_alike(f"{name} at γ = {tension}", found[:, 0, n], found[:, 1, n])


def many_blocks(folder):
    patch = oracle.sheet(40, RODS)
    commands = deck(patch.write(folder / "sheet.data"), **patch.deck_words())
    return f"""{commands}
replicate 2 2 1
group one id 1:10
fix held one spring tether 10 5 5 NULL 0
fix md all meshless/langevin 1 1 0.2 3 tension 0
timestep 0.01
"""


def test_runs_that_share_the_card_give_what_each_gives_alone(tmp_path):
    commands = many_blocks(tmp_path) + ON_CARD
    alone = evaluate(tmp_path, commands, steps=20_000).x

    def together(n):
        (folder := tmp_path / str(n)).mkdir()
        launch(folder, commands + recording(folder / "state", 20_000))
        return read_state(folder / "state").x

    with ThreadPoolExecutor(6) as pool:
        assert all(np.array_equal(x, alone) for x in pool.map(together, range(6)))


@pytest.mark.skipif(not shutil.which("compute-sanitizer"), reason="it comes with the CUDA toolkit")
@pytest.mark.parametrize("tool", ["memcheck", "racecheck", "initcheck", "synccheck"])
def test_the_sanitizer_finds_nothing(tmp_path, tool):
    name = f"memrods-test-{os.getpid()}-{tool}"
    words = "compute-sanitizer", "--tool", tool, Path(library_folder()) / "memrods_gpu"
    # Other exponents take the other kernels, and a wider reach overflows the lists.
    wider = "pair_style meshless n_cv 5 r_cc 5 r_ga 1.2\npair_coeff 1 2 8 8 0.1\n"
    commands = f"{many_blocks(tmp_path)}{ON_CARD}run 30\n{wider}run 15"
    own = os.environ | {"MEMRODS_GPU_SOCKET": name}
    with subprocess.Popen(words, env=own, stdout=subprocess.PIPE, text=True) as sanitizer:
        while f"-{name}" not in Path("/proc/net/unix").read_text():
            assert sanitizer.poll() is None, sanitizer.stdout.read()
            time.sleep(0.01)
        done = launch(tmp_path, commands, environment={"MEMRODS_GPU_SOCKET": name})
        report = sanitizer.stdout.read()
    print(report)
    assert done.returncode == 0, done.stdout
    assert "SUMMARY: 0 " in report
