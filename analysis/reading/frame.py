"""One configuration, in the same form whichever file it came from."""

import io
import warnings
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from memrods.analysis.periodic import Box, Floats, Integers

IMAGES = ("ix", "iy", "iz")
ORIENTATION = ("mux", "muy", "muz")
# In order of preference: wrapped coordinates lose the fewest digits in print.
_COORDINATES = ("", "u", "s", "su")
KNOWN_COLUMNS = frozenset(
    {"id", "type", "mol", *IMAGES, *ORIENTATION}
    | {axis + kind for axis in "xyz" for kind in _COORDINATES}
)


@dataclass(frozen=True, eq=False)
class Frame:
    """Atoms in order of id. Positions are relative to the box's origin, and wrapped into it."""

    step: int
    time: float | None
    box: Box
    ids: Integers
    positions: Floats
    images: NDArray[np.int32] | None
    types: Integers | None
    molecules: Integers | None
    orientations: Floats | None


def parse_rows(text: bytes, names: Sequence[str], wanted: Collection[str]) -> dict[str, Floats]:
    """Parse rows of one field per name. Fields that are not wanted may hold anything."""
    columns = {name: f"f{index}" for index, name in enumerate(names) if name in wanted}
    dtype = [(f"f{i}", "f8" if f"f{i}" in columns.values() else "S1") for i in range(len(names))]
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # no rows
            rows = np.loadtxt(io.BytesIO(text), dtype=dtype, ndmin=1, encoding="latin-1")
    except ValueError as error:
        reason = str(error).partition("; use `usecols`")[0].replace("the dtype passed", "it")
        raise ValueError(f"cannot read the rows as '{' '.join(names)}': {reason}") from None
    return {name: rows[field] for name, field in columns.items()}


def build_frame(columns: dict[str, Floats], box: Box, step: int, time: float | None) -> Frame:
    """Make a frame from columns that have LAMMPS's names."""
    if "id" not in columns:
        raise ValueError("the column 'id' is missing")
    if not np.all(np.isfinite(box.lengths) & (box.lengths > 0)):
        raise ValueError(f"the box lengths {box.lengths.tolist()} are not positive numbers")
    for name, values in columns.items():
        if not np.isfinite(values).all():
            raise ValueError(f"the column '{name}' holds nan or inf: the simulation blew up")
    order = _id_order(columns["id"].astype(np.int64))
    columns = {name: values[order] for name, values in columns.items()}
    integers = {n: columns[n].astype(np.int64) for n in ("id", "type", "mol") if n in columns}

    axes = [_axis(columns, box, axis) for axis in range(3)]
    positions = np.column_stack([coordinates for coordinates, _ in axes])
    wrapped = box.wrap(positions)
    images = None
    known = [unwrapped for _, unwrapped in axes if unwrapped is not None]
    if len(known) == 3:
        images = np.rint((np.column_stack(known) - wrapped) / box.lengths).astype(np.int32)
    orientations = None
    if all(name in columns for name in ORIENTATION):
        orientations = np.column_stack([columns[name] for name in ORIENTATION])
    return Frame(
        step,
        time,
        box,
        integers["id"],
        wrapped,
        images,
        integers.get("type"),
        integers.get("mol"),
        orientations,
    )


def _id_order(ids: Integers) -> Integers | slice:
    if np.all(ids[1:] > ids[:-1]):
        return slice(None)
    order = np.argsort(ids)
    ordered = ids[order]
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    if len(repeated):
        raise ValueError(f"the atom id {repeated[0]} occurs more than once")
    return order


def _axis(columns: dict[str, Floats], box: Box, axis: int) -> tuple[Floats, Floats | None]:
    """Return one coordinate, and its unwrapped form if the columns tell it."""
    name, length = "xyz"[axis], box.lengths[axis]
    forms = {
        kind: columns[name + kind] * length
        if "s" in kind
        else columns[name + kind] - box.origin[axis]
        for kind in _COORDINATES
        if name + kind in columns
    }
    if not forms:
        raise ValueError(f"the column '{name}' is missing ({name}u, {name}s or {name}su will do)")
    coordinates = next(iter(forms.values()))
    unwrapped = forms.get("u", forms.get("su"))
    if unwrapped is None and IMAGES[axis] in columns:
        unwrapped = coordinates + columns[IMAGES[axis]] * length
    return coordinates, unwrapped
