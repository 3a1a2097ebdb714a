import csv
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from memrods.analysis.tables import read_table, sidecar_path, write_table

SAMPLE = Path(__file__).with_name("samples") / "table_v1.csv"


def test_a_table_comes_back_exactly(tmp_path):
    frame = pd.DataFrame(
        {
            "step": [0, 2**40, 3],
            "z_rm": [0.1 + 0.2, np.nan, np.inf],
            "label": ["0", "NA", 'a, "b"'],
            "note": ["1", None, "2"],
            "ok": [True, False, True],
        }
    )
    path = tmp_path / "new folder" / "t.csv"
    write_table(frame, path, {"z_rm": "σ"}, {"n": np.int64(3), "from": Path("a")})
    found = read_table(path)
    pd.testing.assert_frame_equal(found, frame, check_exact=True)
    assert found.attrs["units"]["z_rm"] == "σ"
    assert found.attrs["metadata"] == {"n": 3, "from": "a"}
    assert list(pd.read_csv(path).columns) == list(frame.columns)
    assert [row["z_rm"] for row in csv.DictReader(path.read_text().splitlines())][1] == "nan"


def test_the_frozen_version_1_sample_opens():
    table = read_table(SAMPLE)
    assert table.to_dict("list") == {"step": [0, 100], "z_rm": [0.5, 1.25], "pair": ["0", "pp"]}
    assert table.attrs == {
        "units": {"step": "", "z_rm": "σ", "pair": ""},
        "metadata": {"particles": 1024},
    }


FORMULAS = {"=name": ["=1+1", "@x", "'quoted", "-1.5", "-a", " +b", "plain"], "n": [-1] * 7}


def test_text_that_a_spreadsheet_would_run_stays_text(tmp_path):
    write_table(frame := pd.DataFrame(FORMULAS), path := tmp_path / "t.csv", {})
    cells = [row[0] for row in csv.reader(path.read_text().splitlines())]
    assert cells == ["'=name", "'=1+1", "'@x", "''quoted", "-1.5", "'-a", "' +b", "plain"]
    for stored in path, SAMPLE.with_name("table_v2.csv"):
        pd.testing.assert_frame_equal(read_table(stored), frame)


@given(st.lists(st.text("=+-@' \t,\"a1", min_size=1), min_size=1))
@settings(max_examples=40, deadline=None, derandomize=True)
def test_any_text_comes_back(tmp_path_factory, texts):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    write_table(pd.DataFrame({"text": texts, "n": 1}), path, {})
    assert list(read_table(path)["text"]) == texts


def test_a_newer_version_is_refused(tmp_path):
    write_table(pd.DataFrame({"a": [1]}), tmp_path / "t.csv", {})
    sidecar_path(tmp_path / "t.csv").write_text(json.dumps({"version": 3}))
    with pytest.raises(ValueError, match=r"version 3.*Upgrade"):
        read_table(tmp_path / "t.csv")


def test_a_table_without_its_description_opens(tmp_path):
    (tmp_path / "t.csv").write_text("a\n1\n")
    assert read_table(tmp_path / "t.csv").a.tolist() == [1]


def test_a_failed_write_leaves_the_old_table(tmp_path):
    write_table(pd.DataFrame({"a": [1]}), tmp_path / "t.csv", {})
    with pytest.raises(TypeError):
        write_table(pd.DataFrame({"a": [2]}), tmp_path / "t.csv", {}, {"bad": object()})
    assert read_table(tmp_path / "t.csv").a.tolist() == [1]
    assert len(list(tmp_path.iterdir())) == 2
