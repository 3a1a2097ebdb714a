"""The format of scorecard.json. A number that is unknown or unbounded is null."""

import math
from typing import Self

from pydantic import BaseModel

from memrods.workflows.paper.claims.verdict import Claim
from memrods.workflows.stored import Stored

Range = tuple[float | None, float | None]


class Entry(BaseModel):
    id: str
    section: str
    statement: str
    quantity: str
    paper: float | str
    paper_uncertainty: float | None
    accepted: Range
    ours: float | None
    uncertainty: float | None
    interval: Range
    verdict: str
    reason: str

    @classmethod
    def of(cls, claim: Claim) -> Self:
        (verdict, reason), (low, high) = claim.judge(), claim.interval()
        return cls(
            id=claim.id,
            section=claim.section,
            statement=claim.statement,
            quantity=claim.quantity,
            paper=claim.expected.paper,
            paper_uncertainty=claim.expected.paper_error,
            accepted=(_number(claim.expected.low), _number(claim.expected.high)),
            ours=_number(claim.ours.value),
            uncertainty=_number(claim.ours.error),
            interval=(_number(low), _number(high)),
            verdict=verdict,
            reason=reason,
        )


class Scorecard(Stored):
    scale: str
    claims: list[Entry]


def _number(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
