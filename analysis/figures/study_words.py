"""What the figures of a user's study call its columns."""

import re
from typing import Final

_WORDS: Final = {
    "area_xy": "projected area",
    "true_tension": "tension of the sheet",
    "z_rm": "span of the rods in z",
    "r_g": "radius of gyration",
    "force_x": "axial force",
    "tether_force": "force on the tether",
    "kappa": "bending rigidity",
    "kd": "Kd",
    "gain": "ln[φ/(1 − φ)] − μ",
    "striped": "share in connected stripes",
    "stripe_share": "share in long stripes",
    "fraction": "share of the area",
}
_OF_A_KIND: Final = {
    "n_cl": "cluster size",
    "curvature": "curvature reached",
    "like": "like neighbours",
    "sorting": "sorting ratio",
    "coverage": "coverage",
    "wall_coverage": "coverage of the tether",
    "flat_coverage": "coverage of the flat part",
}


def literal(text: object) -> str:
    """Keep matplotlib from reading a user's text as a formula."""
    return str(text).replace("$", r"\$")


def words_for(column: str) -> str:
    """A swept key starts with `set.`, and a measure of one kind ends with the kind's name."""
    column = literal(column)
    if column.startswith("set."):
        *owners, key = re.sub(r"^set\.((rods|inclusions|membrane)\.)?", "", column).split(".")
        words = _WORDS.get(key, key.replace("_", " "))
        return f"{owners[0]}: {' '.join([*owners[1:], words])}" if owners else words
    for stem, words in _OF_A_KIND.items():
        if column.startswith(f"{stem}_"):
            return f"{words}, {column.removeprefix(f'{stem}_')}"
    return _WORDS.get(column, column.replace("_", " "))
