"""A claim, and the one rule that judges it.

Each claim accepts a range of values. It `agrees` if our 95% confidence interval lies inside that
range, `differs` if the interval lies outside it, and is `undecided` otherwise.
"""

import math
from dataclasses import dataclass
from typing import Final, NamedTuple

from memrods.analysis.estimators.uncertainty import Estimate

CONFIDENCE: Final = 0.95
MIN_DOF: Final = 2
"""An error bar needs three independent samples."""

# Relative tolerances, by the kind of number that the paper gives.
GEOMETRY: Final = 0.01
MODULUS: Final = 0.05
APPROXIMATE: Final = 0.25
"""For numbers that the paper marks with ≃ or gives to one digit."""


class Expected(NamedTuple):
    """What the paper says: a number or a bound, and the open range that counts as agreement."""

    paper: float | str
    low: float
    high: float
    paper_error: float | None = None


def near(value: float, tolerance: float, error: float | None = None) -> Expected:
    """Accept a relative `tolerance`, or twice the paper's own `error` if that is wider."""
    margin = max(tolerance * abs(value), 2 * (error or 0))
    return Expected(value, value - margin, value + margin, error)


def within(value: float, margin: float) -> Expected:
    return Expected(value, value - margin, value + margin)


def above(bound: float) -> Expected:
    return Expected(f"> {bound:g}", bound, math.inf)


def below(bound: float) -> Expected:
    return Expected(f"< {bound:g}", -math.inf, bound)


@dataclass(frozen=True)
class Claim:
    id: str
    section: str
    statement: str
    quantity: str
    """What we measure to test the statement."""
    expected: Expected
    ours: Estimate
    obstacle: str = ""
    """Why the runs cannot test the statement, however precise they are."""
    own_interval: tuple[float, float] | None = None
    """For an estimator that has a better interval than Student's."""
    fitted: bool = False
    """Whether the rods' constants were chosen with this statement in view."""

    def interval(self) -> tuple[float, float]:
        if self.own_interval:
            return self.own_interval
        if math.isinf(margin := self.ours.margin(CONFIDENCE)):
            return -math.inf, math.inf
        return self.ours.value - margin, self.ours.value + margin

    def judge(self) -> tuple[str, str]:
        """Return the verdict and its reason."""
        if not math.isfinite(self.ours.value):
            return "undecided", self.obstacle or "no run measures this"
        if self.obstacle:
            return "undecided", self.obstacle
        if not (round(self.ours.dof, 9) >= MIN_DOF and math.isfinite(self.ours.error)):
            return "undecided", f"fewer than {MIN_DOF + 1} independent samples"
        low, high = self.interval()
        if self.expected.low < low and high < self.expected.high:
            return "agrees", "our interval lies inside the accepted range"
        if high < self.expected.low or self.expected.high < low:
            return "differs", "our interval lies outside the accepted range"
        return "undecided", "our interval reaches both inside and outside the accepted range"
