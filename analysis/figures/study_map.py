"""What formed, with a snapshot for each value of one or two swept keys."""

from collections.abc import Sequence
from typing import Any, Final

import pandas as pd
from matplotlib.figure import Figure

from memrods.analysis import colours
from memrods.analysis.figures import labels, style
from memrods.analysis.figures.study_panels import value_text
from memrods.analysis.figures.study_words import words_for

_COLOURS: Final = {
    "dispersed": "0.45",
    "bands": colours.BLUE,
    "tubules": colours.RED,
    "stripes": colours.PURPLE,
    "walls": colours.GREEN,
}


@style.styled()
def draw(table: pd.DataFrame, pictures: Sequence[Any] = ()) -> Figure:
    keys = table.attrs["metadata"]["keys"] or ["condition"]
    across, *others = (_ordered(table[key]) for key in keys)
    down = others[0][::-1] if others else [None]
    thresholds = [] if others else _threshold_lines(table, keys[0])
    side = min(2.2, max(0.9, style.PAGE / len(across)))
    size = max(4.4, side * len(across) + 0.4), 0.9 * side * len(down) + 0.8 + 0.17 * len(thresholds)
    figure = style.new_figure(*size)
    panels = figure.subplots(len(down), len(across), squeeze=False)
    for panel in panels.flat:
        panel.set(xticks=[], yticks=[], frame_on=False, box_aspect=0.8)
    for place, row in enumerate(table.to_dict("records")):
        line = _place(row[keys[1]], down) if others else 0
        panel = panels[line, _place(row[keys[0]], across)]
        if pictures:
            panel.imshow(pictures[place])
            panel.set_adjustable("datalim")
        title = f"{row['state']} ({row['agreeing']} of {row['replicas']})"
        panel.set_title(title, color=_COLOURS.get(row["state"], "black"), fontsize=8, pad=2)
    for panel, value in zip(panels[-1], across, strict=True):
        panel.set_xlabel(f"{value_text(keys[0], value, table)}\n{words_for(keys[0])}", fontsize=8)
    for panel, value in zip(panels[:, 0], down if others else (), strict=False):
        panel.set_ylabel(f"{words_for(keys[1])}\n{value_text(keys[1], value, table)}", fontsize=8)
    figure.suptitle("\n".join(thresholds))
    labels.state_sampling(figure, table)
    return figure


def _ordered(column: "pd.Series[Any]") -> list[Any]:
    values = column.drop_duplicates()
    return list(values.sort_values() if pd.api.types.is_numeric_dtype(column) else values)


def _place(value: Any, values: list[Any]) -> int:
    return int(pd.Index(values).get_indexer(pd.Index([value]))[0])


def _threshold_lines(table: pd.DataFrame, key: str) -> list[str]:
    lines = [
        f"From {row['state']} to {row['next_state']} at {value_text(key, row['threshold'], table)}"
        f", between {value_text(key, row['bracket_low'], table)} and "
        f"{value_text(key, row['bracket_high'], table)}"
        for row in table.dropna(subset="threshold").sort_values("threshold").to_dict("records")
    ]
    return lines or ["No threshold in this range"] * (table["state"].nunique() == 1)
