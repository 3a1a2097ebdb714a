"""The colour of each atom type."""

import colorsys

import numpy as np
from matplotlib.colors import to_rgb

from memrods.analysis.figures import style
from memrods.analysis.periodic import Floats

# The side that the orientation points to, then the other side. Types 2 and 3 are the paper's rods.
_COLOURS = {
    1: (style.MEMBRANE, style.MEMBRANE),
    2: (style.ROD_1, style.YELLOW),
    3: (style.ROD_2, style.GREEN),
    4: (style.ORANGE, "#ffffff"),
    5: (style.PURPLE, "#ffb3d9"),
    6: (style.CYAN, "#203040"),
    7: ("#7fb800", "#5a3a1a"),
}


def type_colours(atom_type: int) -> Floats:
    """Return two rows of red, green and blue from 0 to 1: the main colour and the second tone."""
    if atom_type in _COLOURS:
        return np.array([to_rgb(name) for name in _COLOURS[atom_type]])
    # Steps of the golden ratio keep successive hues far apart.
    hue = atom_type * 0.618034 % 1
    return np.array([colorsys.hsv_to_rgb(hue, 0.8, 0.7), colorsys.hsv_to_rgb(hue, 0.2, 1.0)])
