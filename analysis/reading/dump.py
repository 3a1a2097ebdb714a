"""The frames of one or more LAMMPS text dumps, parsed on demand."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

from memrods.analysis.periodic import Floats
from memrods.analysis.reading.dump_index import DumpFile, Part, timeline
from memrods.analysis.reading.dump_scan import parse_box
from memrods.analysis.reading.frame import KNOWN_COLUMNS, Frame, build_frame, parse_rows
from memrods.analysis.reading.labels import TypeLabels


class DumpFrames:
    """Files with the same steps and other atoms, as from several ranks, make up one frame.

    Others play in order of their first step. Where they overlap, the later one wins.
    """

    def __init__(self, paths: Sequence[Path], labels: Mapping[str, int] | None = None) -> None:
        # A data file without labels supplies the types by itself.
        self._labels = None if labels == {} else TypeLabels(labels or {})
        self.steps, self._frames = timeline(paths)
        self._open: list[DumpFile] = []

    def __len__(self) -> int:
        return len(self.steps)

    def __getitem__(self, index: int) -> Frame:
        step, parts = int(self.steps[index]), self._frames[index]
        if (files := [file for file, _ in parts]) != self._open:
            self.close()
            self._open = files
        try:
            return self._parse(parts, step)
        except ValueError as error:
            names = ", ".join(str(file.path) for file in files)
            raise ValueError(f"{names}, step {step}: {error}") from None

    def close(self) -> None:
        for file in self._open:
            file.close()

    def _parse(self, parts: Sequence[Part], step: int) -> Frame:
        first, *others = every = [file.items(frame) for file, frame in parts]
        if b"UNITS" in first and first[b"UNITS"].body.strip() != b"lj":
            units = first[b"UNITS"].body.strip().decode("latin-1")
            warnings.warn(f"the dump has units {units}, not lj: lengths count as σ", stacklevel=2)
        box, names = first[b"BOX BOUNDS"], first[b"ATOMS"].arguments
        if any((one[b"BOX BOUNDS"], one[b"ATOMS"].arguments) != (box, names) for one in others):
            raise ValueError("the files hold different atoms, but differ in their box or columns")
        rows = b"\n".join(one[b"ATOMS"].body for one in every)
        time = float(first[b"TIME"].body) if b"TIME" in first else None
        return build_frame(self._columns(rows, names), parse_box(box), step, time)

    def _columns(self, rows: bytes, names: list[str]) -> dict[str, Floats]:
        columns = parse_rows(rows, names, KNOWN_COLUMNS)
        if self._labels and "typelabel" in names and "type" not in names:
            columns["type"] = self._labels.numbers(rows, names.index("typelabel"), columns)
        return columns
