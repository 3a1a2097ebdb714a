"""LAMMPS data files, from our builders or from `write_data`."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from memrods.analysis.periodic import Box, Integers
from memrods.analysis.reading.atom_styles import atom_columns
from memrods.analysis.reading.dump_scan import TRICLINIC
from memrods.analysis.reading.frame import KNOWN_COLUMNS, Frame, build_frame, parse_rows
from memrods.analysis.reading.streams import TextStream

_SECTION = re.compile(rb"\n[ \t]*([A-Z][A-Za-z ]*[a-z])[ \t\r]*(?:#([^\n]*))?(?=\n|$)")


@dataclass(frozen=True, eq=False)
class DataFile:
    """A configuration with its bonds and angles, as rows of indices into its atoms."""

    frame: Frame
    bonds: Integers
    angles: Integers
    labels: dict[str, int]
    """The atom type of each type label."""


def read_data_file(path: Path) -> DataFile:
    """Read a data file in any compression."""
    try:
        return _parse(b"".join(TextStream(path).chunks()))
    except ValueError as error:
        raise ValueError(f"{path}: {str(error).removeprefix(f'{path}: ')}") from None


def _parse(text: bytes) -> DataFile:
    top, *parts = _SECTION.split(text)
    title, _, header = top.partition(b"\n")
    header = re.sub(rb"#.*", b"", header)
    sections = dict(zip(parts[::3], parts[2::3], strict=True))
    if b"Atoms" not in sections or not _numbers(header, b"atoms"):
        raise ValueError(
            "this is neither a LAMMPS text dump (no 'ITEM:' line) nor a data file (no atom count "
            "or no 'Atoms' section)"
        )
    comment = parts[3 * parts[::3].index(b"Atoms") + 1] or b""
    style = next(iter(comment.decode("latin-1").split()), "")
    pairs = re.findall(rb"(\d+)[ \t]+(\S+)", sections.get(b"Atom Type Labels", b""))
    labels = {label.decode(errors="replace"): int(number) for number, label in pairs}
    rows = sections[b"Atoms"]
    for number, label in pairs:
        rows = re.sub(rb"(?<=\s)%s(?=\s)" % re.escape(label), number, rows)
    columns = parse_rows(rows, atom_columns(style, rows), KNOWN_COLUMNS)
    _check_count(header, b"atoms", len(columns["id"]))
    columns.setdefault("mol", np.zeros_like(columns["id"]))
    step = re.search(rb"timestep\W+(\d+)", title)
    frame = build_frame(columns, _parse_box(header), int(step[1]) if step else 0, None)
    bonds = _members(sections.get(b"Bonds", b""), "ab", frame.ids)
    angles = _members(sections.get(b"Angles", b""), "abc", frame.ids)
    _check_count(header, b"bonds", len(bonds))
    _check_count(header, b"angles", len(angles))
    return DataFile(frame, bonds, angles, labels)


def _numbers(header: bytes, keyword: bytes) -> list[float]:
    """Return the numbers that stand before a keyword of the header."""
    line = re.search(rb"^(.*\S)[ \t]+%s\s*$" % keyword.replace(b" ", rb"\s+"), header, re.MULTILINE)
    return [float(word) for word in line[1].split()] if line else []


def _check_count(header: bytes, keyword: bytes, found: int) -> None:
    expected = int(sum(_numbers(header, keyword)))
    if found != expected:
        raise ValueError(f"the header promises {expected} {keyword.decode()}, but {found} follow")


def _parse_box(header: bytes) -> Box:
    if any(_numbers(header, b"xy xz yz")) or _numbers(header, b"avec"):
        raise ValueError(TRICLINIC)
    bounds = np.empty((3, 2))
    for axis, keyword in enumerate((b"xlo xhi", b"ylo yhi", b"zlo zhi")):
        if len(numbers := _numbers(header, keyword)) != 2:
            raise ValueError(f"the header has no '{keyword.decode()}' line")
        bounds[axis] = numbers
    return Box(bounds[:, 1] - bounds[:, 0], bounds[:, 0])


def _members(rows: bytes, names: str, ids: Integers) -> Integers:
    """Return the indices of the atoms in each bond or angle."""
    # `write_data ... types labels` leaves the type out where it has no label.
    first = re.search(rb"^[ \t]*\d[^#\n]*", rows, re.MULTILINE)
    typed = not first or len(first[0].split()) != 1 + len(names)
    columns = parse_rows(rows, ["id", *["type"] * typed, *names], list(names))
    members = np.column_stack(list(columns.values())).astype(np.int64)
    indices = np.searchsorted(ids, members).clip(max=len(ids) - 1)
    if len(unknown := members[ids[indices] != members]):
        raise ValueError(f"a bond or angle names the atom id {unknown[0]}, which does not exist")
    return indices
