"""Tells from its first bytes what kind of file a trajectory is."""

import re
from pathlib import Path
from typing import Final

from memrods.analysis.reading.dump_scan import MARK
from memrods.analysis.reading.streams import TextStream

_BINARY: Final = {"DCD": rb"(?s).{4}CORD", "XTC": rb"\x00\x00\x07\xcb"}
_UNREADABLE: Final = {
    "a binary dump": rb"(?s).{8}DUMP(CUSTOM|ATOM)",
    "a restart file, which `lmp -restart2data` turns into a data file": rb"LammpS RestartT",
    "a YAML dump": rb"---\s+creator: LAMMPS",
    "an XYZ file": rb"\d+\s*\n( ?Atoms\.|Timestep=|.*Properties=)",
    "a CFG file": rb"Number of particles =",
    "a NetCDF or HDF5 file": rb"CDF[\x01\x02\x05]|\x89HDF",
    "a LAMMPS log": rb"LAMMPS \(\d+ \w+ \d{4}",
    "a table of numbers with no 'ITEM:' lines, as from dump_modify header no": (
        rb"(\d+( +[-+.\de]+){3,} *\r?\n){3}"
    ),
}


def kind_of(path: Path) -> str:
    """Return "dump", "DCD", "XTC" or "data", or raise ValueError for a kind that is not read."""
    with path.open("rb") as file:
        raw = file.read(8)
    for kind, start in _BINARY.items():
        if re.match(start, raw):
            return kind
    head = TextStream(path).head()
    for kind, start in _UNREADABLE.items():
        if re.match(start, head):
            raise ValueError(
                f"{path} is {kind}. memrods reads text dumps of the styles custom and atom, DCD, "
                "XTC and data files"
            )
    if any(re.match(start, head) for start in _BINARY.values()):
        raise ValueError(f"{path} is a compressed DCD or XTC file: unpack it first")
    # An empty or barely begun file counts as a dump: it is what a killed run leaves.
    return "dump" if MARK in head or MARK.startswith(head.strip(b"\0")) else "data"
