import pandas as pd
import pytest
from matplotlib.figure import Figure

from memrods.analysis.figures.labels import state_sampling


@pytest.mark.parametrize(
    ("fewest", "by_replica", "warns"), [(1, True, True), (11, True, False), (1, False, False)]
)
def test_a_figure_says_when_its_bars_lack_replicas(fewest, by_replica, warns):
    table, figure = pd.DataFrame(), Figure()
    table.attrs["metadata"] = {"sampling": "N = 900; 1 τ", "fewest_replicas": fewest}
    state_sampling(figure, table, by_replica)
    assert ("a single run has none" in figure.get_supxlabel()) == warns
