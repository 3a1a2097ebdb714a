"""The atom types of a dump that has LAMMPS's type labels in place of numbers."""

import io
import warnings
from collections.abc import Mapping

import numpy as np

from memrods.analysis.periodic import Floats


class TypeLabels:
    def __init__(self, known: Mapping[str, int]) -> None:
        """`known` is a data file's label map. Without one, the first frame decides."""
        self._numbers = dict(known)

    def numbers(self, rows: bytes, place: int, columns: Mapping[str, Floats]) -> Floats:
        labels = np.loadtxt(io.BytesIO(rows), dtype=str, usecols=place, ndmin=1, encoding="utf-8")
        if not self._numbers and not all(label.isdigit() for label in labels):
            self._number_by_first_atom(labels, columns)
        names, which = np.unique(labels, return_inverse=True)
        if unknown := [name for name in names if name not in self._numbers and not name.isdigit()]:
            raise ValueError(f"the type label '{unknown[0]}' is not among {list(self._numbers)}")
        return np.array([self._numbers.get(name) or float(name) for name in names], float)[which]

    def _number_by_first_atom(self, labels: Floats, columns: Mapping[str, Floats]) -> None:
        zeros = np.zeros(len(labels))
        order = np.lexsort((columns.get("id", zeros), columns.get("mol", zeros) != 0))
        names = dict.fromkeys(map(str, labels[order]))
        self._numbers = {name: number for number, name in enumerate(names, start=1)}
        pairs = ", ".join(f"{name} = {number}" for name, number in self._numbers.items())
        warnings.warn(
            f"the dump has type labels and no numbers, so they count as {pairs}. A data file with "
            "the labels (--data) gives LAMMPS's own numbers",
            stacklevel=2,
        )
