"""The scorecard of several parts of one scale."""

from dataclasses import dataclass

import pandas as pd

from memrods.analysis.estimators.uncertainty import Estimate, from_replicas
from memrods.analysis.units import from_paper
from memrods.workflows.paper.claims import sheets
from memrods.workflows.paper.claims.membrane import no_rupture
from memrods.workflows.paper.claims.sheet_measures import At, Sheets
from memrods.workflows.paper.claims.stored import Entry, Scorecard
from memrods.workflows.paper.claims.verdict import MIN_DOF
from memrods.workflows.paper.plan import make_plan
from memrods.workflows.paper.results import Results
from memrods.workflows.paper.tables.states import LENGTH_POWERS


def joined_scorecard(
    published: Scorecard, new: Scorecard, states: pd.DataFrame, keep_membrane: bool
) -> Scorecard:
    if new.scale != published.scale:
        raise ValueError(f"results of the scale {new.scale} cannot join those of {published.scale}")
    fit = states[states["unfit"].isna()] if "unfit" in states else states
    earlier = {claim.id: claim for claim in published.claims if claim.ours is not None}
    overall = {
        claim.id: claim for claim in [*_late_means(fit), *_ruptures(fit)] if _has_interval(claim)
    }

    # The verdicts play no part, so that nobody can choose between them.
    def chosen(claim: Entry) -> Entry:
        if claim.id in overall:
            return overall[claim.id]
        if not _has_interval(claim) or (keep_membrane and claim.id.startswith("membrane.")):
            return earlier.get(claim.id, claim)
        return claim

    return Scorecard(scale=new.scale, claims=list(map(chosen, new.claims)))


def replica_of(run: str) -> int:
    return int(run.rpartition("-r")[2])


def _has_interval(claim: Entry) -> bool:
    return claim.interval != (None, None)


@dataclass(frozen=True)
class _SheetsInStates(Sheets):
    fit: pd.DataFrame

    def mean(self, column: str, at: At) -> Estimate:
        wanted = pd.Series({"experiment": "flat", **at._asdict()})
        rows = self.fit[(self.fit[wanted.index] == wanted).all(axis=1)]
        values = rows.reindex(columns=[column])[column].to_numpy(dtype=float)
        return from_replicas(from_paper(values, LENGTH_POWERS.get(column, 0)))

    def obstacle(self, *points: At) -> str:
        return ""


def _late_means(fit: pd.DataFrame) -> list[Entry]:
    # With no run to read, the claims that need single frames get no value.
    no_sheets = Results(make_plan({"flat": {"replicas": 0}}))
    return list(map(Entry.of, sheets.about(_SheetsInStates(no_sheets, fit))))


def _ruptures(fit: pd.DataFrame) -> list[Entry]:
    return [
        Entry.of(no_rupture(experiment, list(runs["ruptured"] > 0)))
        for experiment in ("flat", "vesicle")
        if (runs := fit[fit["experiment"] == experiment])["run"].map(replica_of).nunique() > MIN_DOF
    ]
