"""Copy a study's figures, tables and scorecard to this folder."""

import argparse
import shutil
import sys
from importlib import import_module
from pathlib import Path
from string import ascii_lowercase
from tempfile import TemporaryDirectory

import pandas as pd
from joined_claims import joined_scorecard
from joined_tables import BY_CONDITION, joined_states, joined_table
from PIL import Image

from memrods.analysis.figures.style import save_figure
from memrods.analysis.tables import read_table, sidecar_path, write_table
from memrods.workflows.paper.claims.stored import Scorecard
from memrods.workflows.paper.products import FIGURES

HERE = Path(__file__).parent
WIDTH = 1500
SNAPSHOTS = "fig04", "fig08"
"""The figures that show one run of each of several conditions."""


def publish(results: Path, add: bool) -> None:
    scorecard = Scorecard.read(results / "scorecard.json")
    states = read_table(results / "tables/states.csv")
    figures = sorted(path.stem for path in results.glob("figures/*.png"))
    if not figures:
        raise ValueError(f"{results} has no figures: run the study to its end first")
    if add:
        earlier = read_table(HERE / "states.csv")
        if "stripe_share" in states and "stripe_share" not in earlier:
            raise ValueError("what is published has weighted rods and no stripe_share: replace it")
        states = joined_states(earlier, states)
        # Every part repeats some bare sheets, as clocks. The claims stay with their figure.
        keep_membrane = bool(_lacking(results / "figures/calibration.csv"))
        published = Scorecard.read(HERE / "scorecard.json")
        scorecard = joined_scorecard(published, scorecard, states, keep_membrane)
    else:
        shutil.rmtree(HERE / "figures", ignore_errors=True)
    (HERE / "figures").mkdir(exist_ok=True)
    for name in figures:
        table = results / "figures" / f"{name}.csv"
        lacking = _lacking(table)
        if name in SNAPSHOTS:
            _add_snapshots(table)
        elif not lacking:
            _copy_figure(table, name)
        elif name in BY_CONDITION:
            _join_figure(table, states)
        else:
            print(f"Kept the published {name}: the new one lacks {len(lacking)} of its runs.")
    write_table(states, HERE / "states.csv", states.attrs["units"])
    scorecard.write(HERE / "scorecard.json")


def _add_snapshots(new: Path) -> None:
    # No published run has its particles here, so further panels cannot be drawn among the old.
    pieces = sorted(HERE.glob(f"figures/{new.stem}*.csv"))
    shown = {run for piece in pieces for run in _runs(piece)}
    if shown <= _runs(new):
        for path in list(HERE.glob(f"figures/{new.stem}*")):
            path.unlink()
        _copy_figure(new, new.stem)
    elif _runs(new) - shown:
        _copy_figure(new, new.stem + ascii_lowercase[len(pieces)])


def _copy_figure(table: Path, name: str) -> None:
    copy = HERE / "figures" / f"{name}.csv"
    shutil.copy(table, copy)
    shutil.copy(sidecar_path(table), sidecar_path(copy))
    _copy_picture(table.with_suffix(".png"), name)


def _join_figure(new: Path, states: pd.DataFrame) -> None:
    published = HERE / "figures" / new.name
    table = joined_table(read_table(published), read_table(new), states)
    write_table(table, published, table.attrs["units"], table.attrs["metadata"])
    drawing = import_module(f"memrods.analysis.figures.{FIGURES[new.stem].drawing}")
    with TemporaryDirectory() as folder:
        picture, _ = save_figure(drawing.draw(table), Path(folder) / new.stem)
        _copy_picture(picture, new.stem)


def _lacking(table: Path) -> set[str]:
    return _runs(HERE / "figures" / table.name) - _runs(table)


def _runs(table: Path) -> set[str]:
    return set(read_table(table).attrs["metadata"].get("runs", ())) if table.exists() else set()


def _copy_picture(path: Path, name: str) -> None:
    # Smaller and with a palette, so that a clone stays light.
    image = Image.open(path).convert("RGB")
    image.thumbnail((WIDTH, 10 * WIDTH), Image.Resampling.LANCZOS)
    image.quantize().save(HERE / "figures" / f"{name}.png", optimize=True)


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
