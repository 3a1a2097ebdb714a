"""The tables of several parts of one scale."""

import pandas as pd
from joined_claims import replica_of

from memrods.workflows.paper.tables.sampling import papers_sampling
from memrods.workflows.samples import Sample, sampling_line

BY_CONDITION = ("fig06", "fig07", "fig09")
"""The figures of sheets that need no snapshot, and whose rows each belong to one condition."""

_CONDITION = ["experiment", "variant", "ratio", "tension"]


def joined_states(published: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    joined = pd.concat([published, new]).drop_duplicates("run")
    replacing = []
    for _, rows in joined.groupby(_CONDITION, dropna=False):
        names = rows["run"]
        if names.map(replica_of).duplicated().any():
            raise ValueError(f"one condition has runs of different settings: {', '.join(names)}")
        repeated = names.isin(new["run"])
        if repeated.all():
            replacing += list(names)
        # A lone replica serves a snapshot, and leaves the published ones as they are.
        elif repeated.sum() > 1:
            raise ValueError(
                f"the new part lacks published replicas: {', '.join(names[~repeated])}"
            )
    joined = pd.concat([published, new[new["run"].isin(replacing)]])
    joined = joined.drop_duplicates("run", keep="last")
    joined.attrs = {"units": published.attrs["units"] | new.attrs["units"]}
    return joined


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
        Sample(run.particles, 0, run.time, replica_of(run.run), edited) for run in runs.itertuples()
    ]
    metadata = {
        "sampling": sampling_line(samples, papers_sampling("flat")),
        "runs": list(runs["run"]),
    }
    joined.attrs = {"units": new.attrs["units"], "metadata": metadata}
    return joined
