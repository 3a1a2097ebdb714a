"""Which parts of which dump files make up each frame of a trajectory."""

import re
import warnings
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

import numpy as np

from memrods.analysis.periodic import Floats, Integers
from memrods.analysis.reading.dump_scan import MARK, Item, parse_box, parse_item, scan
from memrods.analysis.reading.frame import parse_rows
from memrods.analysis.reading.streams import TextStream


class DumpFile:
    def __init__(self, path: Path, most_frames: int | None = None) -> None:
        self.path, self._stream = path, TextStream(path)
        rows = np.fromiter(islice(scan(self._stream), most_frames), dtype=(np.int64, 3))
        self.steps, self._spans = rows[:, 0], rows[:, 1:]

    def items(self, frame: int) -> dict[bytes, Item]:
        sections = self._stream.read(*self._spans[frame].tolist()).split(MARK)[1:]
        items = {item.title: item for item in map(parse_item, sections)}
        if not {b"ATOMS", b"BOX BOUNDS"} <= items.keys():
            raise ValueError("the frame needs both 'ITEM: BOX BOUNDS' and 'ITEM: ATOMS'")
        if not items[b"ATOMS"].arguments:
            raise ValueError("'ITEM: ATOMS' names no columns")
        return items

    def first_ids(self) -> Floats:
        try:
            atoms = self.items(0)[b"ATOMS"]
            if "id" not in atoms.arguments:
                raise ValueError("the column 'id' is missing")
            return parse_rows(atoms.body, atoms.arguments, ["id"])["id"]
        except ValueError as error:
            raise ValueError(f"{self.path}, step {self.steps[0]}: {error}") from None
        finally:
            self.close()

    def why_unreadable(self) -> str:
        head = self._stream.head()
        if not head.strip(b"\0"):
            return "it is empty"
        for item in map(parse_item, head.split(MARK)[1:-1]):
            if item.title == b"BOX BOUNDS":
                try:
                    parse_box(item)
                except ValueError as error:
                    return str(error)
        return "it ends within its first one"

    def close(self) -> None:
        self._stream.close()


Part = tuple[DumpFile, int]
"""A file, and the number of a frame in it."""


def timeline(paths: Sequence[Path]) -> tuple[Integers, list[list[Part]]]:
    """Return the step of each frame, and its parts."""
    files = [DumpFile(path) for path in paths]
    whole = sorted((file for file in files if len(file.steps)), key=lambda file: file.steps[0])
    if not whole:
        names = ", ".join(map(str, paths))
        raise ValueError(f"{names} holds no complete frame: {files[0].why_unreadable()}")
    teams = _teams(whole)
    _warn_of_other_ranks(teams[0], paths)
    steps: list[int] = []
    frames: list[list[Part]] = []
    for team, later in zip(teams, [*teams[1:], None], strict=True):
        own = _shared_steps(team)
        if later and own.max() > (first := later[0].steps[0]):
            message = f"{later[0].path} replaces {team[0].path} from step {first}"
            warnings.warn(message, stacklevel=2)
        kept = np.flatnonzero(own < later[0].steps[0]) if later else np.arange(len(own))
        steps += own[kept].tolist()
        frames += ([(file, frame) for file in team] for frame in kept.tolist())
    if len(back := np.flatnonzero(np.diff(steps) <= 0)):
        after = back[0] + 1
        warnings.warn(
            f"{frames[after][0][0].path}: step {steps[after]} follows step {steps[after - 1]}, as "
            "after a restart or reset_timestep. All frames are kept.",
            stacklevel=2,
        )
    return np.array(steps), frames


def _teams(files: Sequence[DumpFile]) -> list[list[DumpFile]]:
    """Put together the files that start at the same step with different atoms."""
    teams: list[list[DumpFile]] = []
    ids: Floats | None = None
    for file in files:
        if teams and file.steps[0] == teams[-1][0].steps[0]:
            ids, own = teams[-1][0].first_ids() if ids is None else ids, file.first_ids()
            if not np.isin(own, ids).any():
                teams[-1].append(file)
                ids = np.concatenate([ids, own])
                continue
        teams.append([file])
        ids = None
    return teams


def _shared_steps(team: Sequence[DumpFile]) -> Integers:
    shortest = min(team, key=lambda file: len(file.steps))
    for file in team:
        if not np.array_equal(file.steps[: len(shortest.steps)], shortest.steps):
            raise ValueError(f"{file.path} and {shortest.path} hold other atoms at other steps")
    if any(len(file.steps) > len(shortest.steps) for file in team):
        message = f"{shortest.path} ends at step {shortest.steps[-1]}, so the other ranks do too"
        warnings.warn(message, stacklevel=2)
    return shortest.steps


def _warn_of_other_ranks(team: Sequence[DumpFile], given: Sequence[Path]) -> None:
    """Look beside the files for one whose name differs in a number, and that has the rest."""
    name = team[0].path.name
    rivals = {
        team[0].path.with_name(f"{name[: number.start()]}{rank}{name[number.end() :]}")
        for number in re.finditer(r"\d+", name)
        for rank in range(len(team) + 1)
    }
    others = (path for path in sorted(rivals - set(given)) if _is_part_of(team, path))
    if not (path := next(others, None)):
        return
    warnings.warn(
        f"{path} has more atoms of step {team[0].steps[0]}, and was not given. If the dump was "
        "written by rank, name all of its files, or write % for the rank",
        stacklevel=2,
    )


def _is_part_of(team: Sequence[DumpFile], path: Path) -> bool:
    with suppress(ValueError, OSError), warnings.catch_warnings(action="ignore"):
        if path.is_file() and len((other := DumpFile(path, most_frames=1)).steps):
            return len(_teams([*team, other])) == 1 and len(other.first_ids()) > 0
    return False
