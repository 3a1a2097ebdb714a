import pandas as pd
import pytest
from matplotlib.figure import Figure

from memrods.analysis.figures.labels import state_sampling


@pytest.mark.parametrize(
    ("replicas", "by_replica", "warns"),
    [
        ("1 replica", True, True),
        ("1 to 4 replicas", True, True),
        ("11 replicas", True, False),
        ("1 replica", False, False),
    ],
)
def test_a_figure_says_when_its_bars_lack_replicas(replicas, by_replica, warns):
    table, figure = pd.DataFrame(), Figure()
    table.attrs["metadata"] = {"sampling": f"N = 900; 1 τ; {replicas}"}
    state_sampling(figure, table, by_replica)
    assert ("Runs differ by more" in figure.get_supxlabel()) == warns
