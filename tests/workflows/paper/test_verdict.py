import math

import numpy as np
import pytest

from memrods.analysis.estimators.uncertainty import MISSING, Estimate, exact, from_replicas
from memrods.workflows.paper.claims.verdict import Claim, above, below, near, within


def verdict(expected, ours, obstacle=""):
    return Claim("x", "I", "", "", expected, ours, obstacle).judge()[0]


@pytest.mark.parametrize(
    ("ours", "expected"),
    [
        (Estimate(100.5, 1, 30), "agrees"),
        (Estimate(110, 1, 30), "differs"),
        (Estimate(90, 1, 30), "differs"),
        (Estimate(104, 1, 30), "undecided"),
        (Estimate(106, 1, 30), "undecided"),
        # Dead on the paper's value, but too imprecise to tell it from a wrong one.
        (Estimate(100, 10, 30), "undecided"),
        # Student's t is 2.04 for the first and 4.30 for the second.
        (Estimate(100, 2, 30), "agrees"),
        (Estimate(100, 2, 2), "undecided"),
        (Estimate(100, 0, 1), "undecided"),
        (Estimate(100, math.nan, 0), "undecided"),
        (Estimate(100, math.inf, 50), "undecided"),
        (MISSING, "undecided"),
        (exact(104.9), "agrees"),
        (exact(105.1), "differs"),
    ],
)
def test_a_value(ours, expected):
    assert verdict(near(100, 0.05), ours) == expected


def test_bounds():
    assert verdict(above(0), Estimate(3, 1, 30)) == "agrees"
    assert verdict(below(0), Estimate(3, 1, 30)) == "differs"
    assert verdict(above(0), Estimate(1, 1, 30)) == "undecided"
    assert verdict(above(0), from_replicas([0, 0, 0])) == "undecided"


def test_the_papers_own_error_widens_the_range():
    assert near(15, 0.05, error=1)[1:3] == (13, 17)
    assert within(0, 0.1)[1:3] == (-0.1, 0.1)


@pytest.mark.parametrize("value", [100, 200])
def test_an_unfit_run_decides_nothing(value):
    assert verdict(near(100, 0.05), Estimate(value, 0.01, 99), "N is too small") == "undecided"


def test_a_false_claim_rarely_agrees_by_chance():
    rng = np.random.default_rng(1)
    verdicts = [verdict(above(0), from_replicas(rng.normal(size=3))) for _ in range(2000)]
    assert 0.015 < verdicts.count("agrees") / 2000 < 0.035
