"""Copy a study's figures, tables and scorecard to this folder."""

import argparse
import shutil
import sys
from pathlib import Path

import pandas as pd
from PIL import Image

from memrods.analysis.tables import read_table, sidecar_path, write_table
from memrods.workflows.paper.claims.stored import Entry, Scorecard

HERE = Path(__file__).parent
WIDTH = 1500


def publish(results: Path, add: bool) -> None:
    scorecard = Scorecard.read(results / "scorecard.json")
    states = read_table(results / "tables/states.csv")
    figures = sorted(path.stem for path in results.glob("figures/*.png"))
    if not figures:
        raise ValueError(f"{results} has no figures: run the study to its end first")
    if add:
        scorecard = _joined_scorecard(Scorecard.read(HERE / "scorecard.json"), scorecard)
        states = _joined_states(read_table(HERE / "states.csv"), states)
        figures = [name for name in figures if _shows_all_published_runs(results, name)]
    else:
        shutil.rmtree(HERE / "figures", ignore_errors=True)
    (HERE / "figures").mkdir(exist_ok=True)
    for name in figures:
        _copy_figure(results / "figures" / name)
    write_table(states, HERE / "states.csv", states.attrs["units"])
    scorecard.write(HERE / "scorecard.json")


def _joined_scorecard(published: Scorecard, new: Scorecard) -> Scorecard:
    if new.scale != published.scale:
        raise ValueError(f"results of the scale {new.scale} cannot join those of {published.scale}")
    earlier = {claim.id: claim for claim in published.claims if claim.ours is not None}

    # The verdicts play no part, so that nobody can choose between them.
    def chosen(claim: Entry) -> Entry:
        return earlier.get(claim.id, claim) if claim.interval == (None, None) else claim

    return Scorecard(scale=new.scale, claims=list(map(chosen, new.claims)))


def _joined_states(published: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    joined = pd.concat([published, new]).drop_duplicates("run", keep="last")
    joined.attrs = {"units": published.attrs["units"] | new.attrs["units"]}
    return joined


def _shows_all_published_runs(results: Path, figure: str) -> bool:
    lacking = _runs(HERE, figure) - _runs(results, figure)
    if lacking:
        print(f"Kept the published {figure}: the new one lacks {len(lacking)} of its runs.")
    return not lacking


def _runs(folder: Path, figure: str) -> set[str]:
    table = folder / "figures" / f"{figure}.csv"
    return set(read_table(table).attrs["metadata"].get("runs", ())) if table.exists() else set()


def _copy_figure(stem: Path) -> None:
    table = stem.with_suffix(".csv")
    for path in table, sidecar_path(table):
        shutil.copy(path, HERE / "figures")
    # Smaller and with a palette, so that a clone stays light.
    image = Image.open(stem.with_suffix(".png")).convert("RGB")
    image.thumbnail((WIDTH, 10 * WIDTH), Image.Resampling.LANCZOS)
    image.quantize().save(HERE / "figures" / f"{stem.name}.png", optimize=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the study's folder, such as results/desk")
    parser.add_argument(
        "--add", action="store_true", help="keep what is published and these results do not cover"
    )
    try:
        publish(**vars(parser.parse_args()))
    except (ValueError, OSError) as error:
        sys.exit(f"Error: {error}")
