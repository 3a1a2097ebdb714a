"""The tutorial, typed in as it stands."""

import os
import shlex
import subprocess
import sysconfig

import numpy as np
import pandas as pd
from support.manual import blocks, page
from support.pages import check_links

from memrods.analysis.tables import read_table


def script():
    lines, redirection = ["set -e"], ">"
    for language, code in blocks(page("tutorial.md").partition("## 2.")[2]):
        if language == "yaml":
            lines.append(f"printf %s {shlex.quote(code)} {redirection} config.yaml")
            redirection = ">>"
        else:
            lines.append(code if language == "sh" else f"python -c {shlex.quote(code)}")
    return "\n".join(lines)


def test_the_tutorial(tmp_path):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-c", script()],
        cwd=tmp_path,
        env=os.environ | {"PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    results = tmp_path / "bumps/results/bumps"
    # The two runs of the first study are not repeated by the second.
    assert "still to run: 2 simulations" in done.stderr
    assert "6 simulations" in done.stderr
    assert "still to run: 4 simulations" in done.stderr
    assert len(check_links(results, ".mp4")) == 2

    straight, curved = read_table(results / "figures/summary.csv").itertuples()
    assert abs(straight.curvature_convex) < 0.2 < 0.5 < curved.curvature_convex < 4
    # The summary against what LAMMPS itself printed.
    folders = sorted(results.glob("runs/flat-n900-g20-c4-*"))
    areas = [pd.read_csv(folder / "series.csv").area_xy[-2:].mean() / 100 for folder in folders]
    assert np.allclose(
        [curved.area_xy, curved.area_xy_error], [np.mean(areas), np.ptp(areas) / 2], atol=1e-4
    )
    assert (folders[0] / "last.png").is_file()
    assert (folders[0] / "rerun/final.data").is_file()
