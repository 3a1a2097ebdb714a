"""The frames of one or more LAMMPS text dumps, parsed on demand."""

import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from memrods.analysis.periodic import Box
from memrods.analysis.reading.dump_scan import MARK, Item, parse_item, scan
from memrods.analysis.reading.frame import KNOWN_COLUMNS, Frame, build_frame, parse_rows
from memrods.analysis.reading.streams import TextStream

TRICLINIC = "the box is triclinic (tilted), and memrods handles only orthogonal boxes"


class DumpFrames:
    """Several files play in order of their first step. Where they overlap, the later one wins."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self._streams = [TextStream(path) for path in paths]
        # A row per frame: step, start, stop, file.
        files = [
            np.fromiter(((*frame, n) for frame in scan(stream)), dtype=(np.int64, 4))
            for n, stream in enumerate(self._streams)
        ]
        files = sorted((rows for rows in files if len(rows)), key=lambda rows: int(rows[0, 0]))
        if not files:
            raise ValueError(f"{', '.join(map(str, paths))} holds no complete frame")
        for n, later in enumerate(files[1:]):
            earlier, first_step = files[n], later[0, 0]
            if earlier[:, 0].max() > first_step:
                warnings.warn(
                    f"{paths[later[0, 3]]} replaces {paths[earlier[0, 3]]} from step {first_step}",
                    stacklevel=2,
                )
            files[n] = earlier[earlier[:, 0] < first_step]
        self._index = np.concatenate(files)
        self._open = self._streams[0]
        self.steps = self._index[:, 0]
        if len(back := np.flatnonzero(np.diff(self.steps) <= 0)):
            before, after = self._index[back[0] : back[0] + 2]
            warnings.warn(
                f"{paths[after[3]]}: step {after[0]} follows step {before[0]}, as after a restart "
                "or reset_timestep. All frames are kept.",
                stacklevel=2,
            )

    def __len__(self) -> int:
        return len(self._index)

    def __getitem__(self, index: int) -> Frame:
        step, start, stop, file = self._index[index].tolist()
        if self._open is not self._streams[file]:
            self.close()
            self._open = self._streams[file]
        sections = self._open.read(start, stop).split(MARK)[1:]
        try:
            return _parse_frame({item.title: item for item in map(parse_item, sections)}, step)
        except ValueError as error:
            raise ValueError(f"{self._open.path}, step {step}: {error}") from None

    def close(self) -> None:
        self._open.close()


def _parse_frame(items: dict[bytes, Item], step: int) -> Frame:
    if not {b"ATOMS", b"BOX BOUNDS"} <= items.keys():
        raise ValueError("the frame needs both 'ITEM: BOX BOUNDS' and 'ITEM: ATOMS'")
    if b"UNITS" in items and items[b"UNITS"].body.strip() != b"lj":
        units = items[b"UNITS"].body.strip().decode("latin-1")
        warnings.warn(f"the dump has units {units}, not lj: lengths count as σ", stacklevel=2)
    atoms = items[b"ATOMS"]
    if not atoms.arguments:
        raise ValueError("'ITEM: ATOMS' names no columns")
    columns = parse_rows(atoms.body, atoms.arguments, KNOWN_COLUMNS)
    time = float(items[b"TIME"].body) if b"TIME" in items else None
    return build_frame(columns, _parse_box(items[b"BOX BOUNDS"]), step, time)


def _parse_box(item: Item) -> Box:
    numbers = np.array(item.body.split(), dtype=np.float64)
    if numbers.size not in (6, 9, 12):
        raise ValueError("'ITEM: BOX BOUNDS' needs three rows of numbers")
    rows = numbers.reshape(3, -1)
    if "abc" in item.arguments:
        origin, lengths = rows[:, 3], rows.diagonal()
        tilts = rows[:, :3] - np.diag(lengths)
    else:
        origin, lengths, tilts = rows[:, 0], rows[:, 1] - rows[:, 0], rows[:, 2:]
    if tilts.any():
        raise ValueError(TRICLINIC)
    flags = [flag for flag in item.arguments if len(flag) == 2 and set(flag) <= set("pfsm")]
    periodic = np.array([flag == "pp" for flag in flags] if len(flags) == 3 else [True] * 3)
    return Box(lengths, origin, periodic)
