"""Which column of a data file's Atoms section is which."""

import re
from itertools import permutations

import numpy as np

from memrods.analysis.periodic import Floats
from memrods.analysis.reading.frame import IMAGES, ORIENTATION, parse_rows

_MOLECULAR = "id mol type x y z"
_PLAIN = {
    "atomic": "id type x y z",
    "charge": "id type q x y z",
    "angle": _MOLECULAR,
    "bond": _MOLECULAR,
    "molecular": _MOLECULAR,
    "full": "id mol type q x y z",
    "sphere": "id type diameter density x y z",
    "dipole": "id type q x y z mux muy muz",
}
_OTHER_STYLES = (
    *("amoeba", "apip", "body", "bpm/sphere", "dielectric", "dpd", "edpd", "electron", "ellipsoid"),
    *("line", "mdpd", "mesont", "oxdna", "peri", "rheo", "rheo/thermal", "smd", "sph", "spin"),
    *("tdpd", "template", "tri", "wavepacket"),
)
"""Any other word is taken for a remark."""
_SPHERE, _DIPOLE = "diameter density", "q mux muy muz"
# The usual orders come first. `full` brings the charge that `dipole` would.
_HYBRID = [
    " ".join(dict.fromkeys(f"id type x y z {' '.join(order)}".split()))
    for styles in (["mol", _SPHERE, _DIPOLE], [_SPHERE, _DIPOLE], ["mol q", _SPHERE, _DIPOLE])
    for order in permutations(styles)
]
_SAMPLE_BYTES = 1 << 18


def atom_columns(style: str, rows: bytes) -> list[str]:
    """Name the columns of `rows`, given the style in the comment of the section's title.

    `write_data` says only "hybrid", so the order of its sub-styles has to be told from the values.
    """
    style = re.sub(r"/(kk|omp|gpu|intel)\b.*", "", style)
    sample = rows[: rows.rfind(b"\n", 0, _SAMPLE_BYTES) + 1 if len(rows) > _SAMPLE_BYTES else None]
    fields = (line.partition(b"#")[0].split() for line in sample.splitlines())
    width = len(next(filter(None, fields), []))
    if style in _PLAIN:
        layouts = [_PLAIN[style]]
    elif style in _OTHER_STYLES:
        raise ValueError(
            f"'Atoms # {style}' names an atom style that is not read. These are: hybrid, "
            f"{', '.join(_PLAIN)}"
        )
    else:
        layouts = _HYBRID if style == "hybrid" else [*_HYBRID, _MOLECULAR, _PLAIN["atomic"]]
    for layout in layouts:
        for names in (layout.split(), [*layout.split(), *IMAGES]):
            if len(names) == width and _plausible(parse_rows(sample, names, names)):
                return names
    raise ValueError(
        f"the {width} columns under 'Atoms' fit neither atom_style hybrid angle sphere dipole "
        f"({_HYBRID[0]}) nor hybrid sphere dipole (the same without mol)"
    )


def _plausible(columns: dict[str, Floats]) -> bool:
    whole = [columns[name] for name in ("id", "type", "mol", *IMAGES) if name in columns]
    if any(np.any(values != np.rint(values)) for values in whole):
        return False
    if np.any(columns.get("mol", 0) < 0) or np.any(columns.get("diameter", 0) < 0):
        return False
    if np.any(columns.get("density", 1) <= 0):
        return False
    if "mux" not in columns:
        return True
    # The model has no charges. Without this, a shifted layout could pass for orientations.
    return not columns["q"].any() or np.allclose(sum(columns[n] ** 2 for n in ORIENTATION), 1, 0.01)
