import gzip
import tracemalloc

import numpy as np
import pytest

from memrods.analysis.periodic import box_of
from memrods.analysis.rods import Rods
from memrods.analysis.tables import read_table
from memrods.workflows import measure
from memrods.workflows.execution import Execution
from memrods.workflows.folder import RunFolder
from memrods.workflows.job import Job
from memrods.workflows.simulation import Simulation
from memrods.workflows.views import open_centred

ROD = {"curvature": 0.2, "count": 2}


def simulate(path, **fields):
    simulation = Simulation(
        **{"particles": 600, "steps": 20, "frame_every": 10, "seed": 1} | fields
    )
    Job(folder=path, simulation=simulation, execution=Execution()).execute()
    return simulation


def measured(path):
    measure.main(str(path), str(path / "frames.csv"), str(path / "last.png"))
    return read_table(path / "frames.csv")


@pytest.mark.parametrize(
    ("fields", "columns"),
    [
        ({"rods": [ROD, ROD, ROD]}, {"n_cl_4", "stripe_order", "ruptured"}),
        ({"rods": [ROD]}, {"n_cl_2", "banded"}),
        ({"rods": [ROD], "geometry": {"kind": "tube", "radius": 5}}, {"n_cl_2", "ruptured"}),
        ({"geometry": {"kind": "strip", "length": 40}}, {"area_xy"}),
    ],
)
def test_runs_that_are_not_the_papers_get_a_table_and_a_snapshot(tmp_path, fields, columns):
    simulation = simulate(tmp_path, **fields)
    table = measured(tmp_path)
    assert list(table["time"]) == pytest.approx(np.array([0, 10, 20]) * simulation.timestep)
    assert np.isfinite(table[list(columns)]).all(axis=None)
    assert (tmp_path / "last.png").stat().st_size > 10_000


def test_pictures_of_a_sheet_are_centred_on_rod_1(tmp_path):
    simulation = simulate(tmp_path, rods=[ROD | {"count": 1}, ROD], tension=0.0)
    for all_frames in False, True:
        universe = open_centred(simulation, RunFolder(tmp_path), all_frames)
        for _ in range(2):
            ts, rods = universe.trajectory[-1], Rods(universe)
            (centre,) = rods.centres(ts)[rods.types == 2]
            assert centre[:2] == pytest.approx(box_of(ts).lengths[:2] / 2, abs=0.01)


def test_memory_does_not_grow_with_the_trajectory(tmp_path, monkeypatch):
    simulate(tmp_path, particles=2500, steps=10, tension=0.0, timestep=0.01)
    monkeypatch.setattr(measure, "diffusion_lag", lambda friction: 0.2)
    # Drawing takes more memory than all the frames, and would hide them.
    monkeypatch.setattr(measure, "render", lambda *_: np.zeros((2, 2, 3), dtype=np.uint8))
    trajectory = RunFolder(tmp_path).trajectory
    frame = gzip.decompress(trajectory.read_bytes()).split(b"ITEM: TIMESTEP\n10\n")[1]
    peaks = []
    for count in 40, 120:
        frames = (b"ITEM: TIMESTEP\n%d\n%s" % (10 * k, frame) for k in range(count))
        trajectory.write_bytes(gzip.compress(b"".join(frames), 1))
        tracemalloc.start()
        assert len(measured(tmp_path)) == count
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    positions_kept = 80 * 2500 * 12
    assert peaks[1] - peaks[0] < positions_kept / 4
