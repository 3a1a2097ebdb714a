"""DCD and XTC trajectories, which hold positions alone, in order of atom id."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
from MDAnalysis.lib.formats.libdcd import DCDFile
from MDAnalysis.lib.formats.libmdaxdr import XTCFile

from memrods.analysis.periodic import Box, Floats
from memrods.analysis.reading.dump_scan import TRICLINIC, TornFrameWarning
from memrods.analysis.reading.frame import Frame, build_frame


class BinaryFrames:
    """`known` is the data file's frame, which has the ids and says where the box is."""

    def __init__(self, path: Path, kind: str, known: Frame) -> None:
        self._path, self._kind, self._known = path, kind, known
        self._file: Any = None
        steps = self._dcd_steps() if kind == "DCD" else self._xtc_steps()
        if not steps:
            raise ValueError(f"{path} ends before its first frame is complete")
        self.steps = np.array(steps)
        stretch = self[0].box.lengths / known.box.lengths
        if np.all(stretch > 3) or np.all(stretch < 1 / 3):
            raise ValueError(
                f"{path}: the box is {stretch[0]:.3g} times as wide as the data file's. Do the two "
                "belong to the same run, and is dump_modify sfactor 1?"
            )

    def __len__(self) -> int:
        return len(self.steps)

    def __getitem__(self, index: int) -> Frame:
        file, step, known = self._opened(), int(self.steps[index]), self._known
        file.seek(index)
        try:
            positions, lengths = (_from_dcd if self._kind == "DCD" else _from_xtc)(file.read())
            if len(positions) != len(known.ids):
                raise ValueError(
                    f"{len(positions)} atoms, but {len(known.ids)} in the data file. A "
                    f"{self._kind} file has no ids, so it must hold all atoms"
                )
            # The file has no origin. A barostat leaves the centre of the box where it is.
            box = Box(lengths, known.box.origin + (known.box.lengths - lengths) / 2)
            columns = dict(zip("xyz", positions.astype(float).T, strict=True))
            return build_frame(columns | {"id": known.ids.astype(float)}, box, step, None)
        except ValueError as error:
            raise ValueError(f"{self._path}, step {step}: {error}") from None

    def close(self) -> None:
        if self._file is not None:
            self._file.close()
        self._file = None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_file": None}

    def _opened(self) -> Any:
        if self._file is None:
            try:
                self._file = (DCDFile if self._kind == "DCD" else XTCFile)(str(self._path))
            except OSError as error:
                raise ValueError(f"{self._path} is a damaged {self._kind} file: {error}") from None
        return self._file

    def _dcd_steps(self) -> list[int]:
        file = self._opened()
        if (self._path.stat().st_size - file._header_size) % file._framesize:
            self._warn_torn()
        first, every = file.header["istart"], file.header["nsavc"]
        steps = [first + n * every for n in range(len(file))]
        if "LAMMPS" not in file.header["remarks"] or every < 1:
            return steps
        # It writes at multiples of `every`, and perhaps once before. The header has the last step.
        steps[1:] = [step - first % every for step in steps[1:]]
        count, _, _, last = np.fromfile(self._path, "<i4", count=4, offset=8)
        if count > 1 and last != first - first % every + (count - 1) * every:
            warnings.warn(
                f"{self._path}: a DCD file does not store each frame's step, and these run from "
                f"{first} to {last} unevenly. They are numbered as if {every} apart",
                stacklevel=2,
            )
        return steps

    def _xtc_steps(self) -> list[int]:
        steps = []
        try:
            for frame in self._opened():
                steps.append(frame.step)
        except OSError:
            self._warn_torn()
        self.close()
        return steps

    def _warn_torn(self) -> None:
        message = f"{self._path} is cut short: skipping its last frame"
        warnings.warn(message, TornFrameWarning, stacklevel=2)


def _from_dcd(frame: Any) -> tuple[Floats, Floats]:
    # The others are angles or their cosines.
    if not np.isin(np.round(frame.unitcell[[1, 3, 4]], 6), (0, 90)).all():
        raise ValueError(TRICLINIC)
    return frame.xyz, frame.unitcell[[0, 2, 5]]


def _from_xtc(frame: Any) -> tuple[Floats, Floats]:
    if np.count_nonzero(frame.box) > 3:
        raise ValueError(TRICLINIC)
    return frame.x, frame.box.diagonal().astype(float)
