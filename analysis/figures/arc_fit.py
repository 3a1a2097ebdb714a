"""A protein's atoms from the side and from above, with the fitted arcs. Lengths are in nm."""

from matplotlib.figure import Figure

from memrods.analysis import colours
from memrods.analysis.arc_fit import Arc
from memrods.analysis.figures import style


@style.styled()
def draw(arc: Arc, title: str) -> Figure:
    figure = style.new_figure(5, 4.2)
    side, top = figure.subplots(2, 1, sharex=True)
    for panel, column, label in (side, 1, "from the side"), (top, 2, "from above"):
        panel.plot(arc.points[:, 0], arc.points[:, column], ".", color="0.6", ms=2)
        panel.set(ylabel=f"{label} (nm)")
        panel.set_aspect("equal", adjustable="datalim")
    axis = arc.axis.line(arc.ends)
    side.plot(*axis.T[:2], color="black", label="axis")
    for way, colour, label in (-1, colours.RED, "inner face"), (1, colours.BLUE, "outer face"):
        face = arc.face(way)
        side.plot(*face.points.T[:2], ".", color=colour, ms=4)
        side.plot(*face.circle.line(face.ends).T[:2], "--", color=colour, label=label)
    top.plot(axis[[0, -1], 0], [0, 0], color="black")
    top.set_xlabel("nm")
    figure.legend(loc="outside lower center", ncols=3)
    figure.suptitle(title, parse_math=False)
    return figure
