import shutil

import imageio_ffmpeg
import numpy as np
import pytest
from support.states import sphere

from memrods.analysis.reading import make_universe
from memrods.analysis.rendering import MovieWriter, View, write_movie
from memrods.analysis.rendering.movie import clock_label

GREY = np.full((31, 41, 3), 128, dtype=np.uint8)


def test_a_movie_decodes_to_its_frames_in_a_form_that_browsers_play(tmp_path):
    points, _ = sphere(200)
    grey = make_universe([points, points * 0.9], 30)
    red = make_universe([points] * 3, 30, 2, 1)
    path = tmp_path / "-a: movie.mp4"
    write_movie([grey, red], path, View(width=161), fps=5, label=[lambda _: "", lambda _: "9 τ"])
    reader = imageio_ffmpeg.read_frames(path)
    header = next(reader)
    width, height = header["size"]
    frames = np.array([np.frombuffer(raw, np.uint8).reshape(height, width, 3) for raw in reader])
    assert (header["codec"], header["pix_fmt"][:7], header["fps"]) == ("h264", "yuv420p", 5)
    assert path.read_bytes().index(b"moov") < path.read_bytes().index(b"mdat")
    means = frames.mean(axis=(1, 2))
    assert (means[:, 0] > means[:, 2] + 30).tolist() == [False, False, True, True, True]
    assert (frames[:, :14].min(axis=(1, 2, 3)) < 128).tolist() == [False, False, True, True, True]


def test_the_label_gives_the_time_where_it_is_known():
    ts = make_universe([[0, 0, 0]], 5).trajectory.ts
    ts.data["step"] = 200_000
    assert (clock_label(ts), clock_label(ts, 0.015)) == ("step 200,000", "t = 3,000 τ₀")
    ts.data["time"] = 7.5
    assert clock_label(ts) == "t = 7.5 τ₀"


def test_a_failure_leaves_no_file(tmp_path):
    with pytest.raises(ValueError, match="one size"), MovieWriter(tmp_path / "a.mp4") as movie:
        movie.add(GREY)
        movie.add(GREY[:10])
    with pytest.raises(ValueError, match="at least one frame"), MovieWriter(tmp_path / "a.mp4"):
        pass
    assert not list(tmp_path.iterdir())


def test_a_failing_encoder_is_reported(tmp_path, monkeypatch):
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", shutil.which("false"))
    with pytest.raises(OSError, match="ffmpeg failed"), MovieWriter(tmp_path / "a.mp4") as movie:
        for _ in range(100):
            movie.add(GREY)
    assert not list(tmp_path.iterdir())
