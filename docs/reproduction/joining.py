"""Join what is published with a part of the same scale that was run elsewhere."""

import pandas as pd

from memrods.workflows.paper.claims.fitness import LEAST
from memrods.workflows.paper.claims.membrane import no_rupture
from memrods.workflows.paper.claims.stored import Entry, Scorecard
from memrods.workflows.paper.claims.verdict import MIN_DOF
from memrods.workflows.paper.tables.sampling import papers_sampling
from memrods.workflows.samples import Sample, sampling_line

BY_CONDITION = ("fig06", "fig07", "fig09")
"""The figures of sheets that need no snapshot, and whose rows each belong to one condition."""

_CONDITION = ["experiment", "variant", "ratio", "tension"]


def joined_states(published: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    joined = pd.concat([published, new]).drop_duplicates("run", keep="last")
    for _, rows in joined.groupby(_CONDITION, dropna=False):
        repeated = rows["run"].isin(new["run"])
        # One run gives no interval, so it cannot displace a claim.
        if 1 < repeated.sum() < len(rows):
            lacking = ", ".join(rows["run"][~repeated])
            raise ValueError(f"the new part lacks published replicas: {lacking}")
    joined.attrs = {"units": published.attrs["units"] | new.attrs["units"]}
    return joined


def joined_scorecard(published: Scorecard, new: Scorecard, states: pd.DataFrame) -> Scorecard:
    if new.scale != published.scale:
        raise ValueError(f"results of the scale {new.scale} cannot join those of {published.scale}")
    earlier = {claim.id: claim for claim in published.claims if claim.ours is not None}

    # The verdicts play no part, so that nobody can choose between them.
    def chosen(claim: Entry) -> Entry:
        if claim.id.endswith(".no_rupture"):
            return _recounted(claim, states)
        return earlier.get(claim.id, claim) if claim.interval == (None, None) else claim

    return Scorecard(scale=new.scale, claims=list(map(chosen, new.claims)))


def _recounted(claim: Entry, states: pd.DataFrame) -> Entry:
    experiment = claim.id.partition(".")[0]
    least, runs = LEAST[experiment], states[states["experiment"] == experiment]
    fit = runs[(runs["particles"] >= least.particles) & (runs["time"] >= least.duration)]
    if fit["run"].map(_replica).nunique() <= MIN_DOF:
        return claim
    return Entry.of(no_rupture(experiment, list(fit["ruptured"] > 0)))


def _replica(run: str) -> int:
    return int(run.rpartition("-r")[2])


def joined_table(published: pd.DataFrame, new: pd.DataFrame, states: pd.DataFrame) -> pd.DataFrame:
    """Take each condition from the new table, unless that lacks some of its published runs."""
    keys = [key for key in _CONDITION if key in new]
    conditions = states.set_index("run")[keys]
    before, now = (table.attrs["metadata"]["runs"] for table in (published, new))
    kept = pd.MultiIndex.from_frame(conditions.loc[[run for run in before if run not in now]])
    old_rows = published[published.set_index(keys).index.isin(kept)]
    new_rows = new[~new.set_index(keys).index.isin(kept)]
    joined = pd.concat([old_rows, new_rows]).sort_values(keys, kind="stable", ignore_index=True)
    runs = states[states["run"].isin([*before, *now])]
    edited = any("edited" in table.attrs["metadata"]["sampling"] for table in (published, new))
    samples = [
        Sample(run.particles, 0, run.time, _replica(run.run), edited) for run in runs.itertuples()
    ]
    metadata = {
        "sampling": sampling_line(samples, papers_sampling("flat")),
        "runs": list(runs["run"]),
    }
    joined.attrs = {"units": new.attrs["units"], "metadata": metadata}
    return joined
