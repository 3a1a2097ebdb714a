"""A run's record: one small zip file that stands in for its folder. It never changes."""

import hashlib
import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import IO, TYPE_CHECKING, Final, Literal

from pydantic import model_validator

from memrods.analysis.atomic import replacing
from memrods.workflows.folder import Finished
from memrods.workflows.migrate.stored import upgraded_header
from memrods.workflows.simulation import Simulation
from memrods.workflows.store.files import sync

if TYPE_CHECKING:
    import pandas as pd

HEADER: Final = "record.json"
FRAMES: Final = "frames.csv"
SERIES: Final = "series.csv"
DECK: Final = "in.lammps"
STATES: Final = "states.npz.xz"
SUFFIX: Final = ".zip"
_LEAST_ROOM, _MOST_INFLATION = 32_000_000, 20
_METHODS = zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED
"""Python inflates the other methods whole, with no limit."""
_DAMAGE = zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError, OSError


class Header(Finished):
    """`steps` is how far the run had come."""

    format: int = 3
    kind: Literal["memrods-record"]
    name: str
    study: str
    simulation: Simulation
    is_finished: bool
    last_row: str
    """Of series.csv. No other trajectory has it, and every continuation of this one does."""
    parent_row: str = ""
    measures: dict[str, str]
    """The revision of each observable in frames.csv."""
    units: dict[str, str]
    warnings: tuple[str, ...] = ()
    """Those of LAMMPS, such as of a temperature that stays off."""

    _convert = model_validator(mode="before")(upgraded_header)


class Record:
    def __init__(self, path: Path) -> None:
        """Read the whole file, or raise ValueError."""
        if not path.exists():
            raise ValueError(f"{path} is a link to a missing file: fetch that, or remove the link")
        self.path, content = path, path.read_bytes()
        self.room = _LEAST_ROOM + _MOST_INFLATION * len(content)
        """The bytes to which a member may inflate. Numbers compress to a tenth at best."""
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                if HEADER not in archive.namelist():
                    raise ValueError(f"{path} is not a memrods record: move it out of the folder")
                self.header = Header.parse(self._read(archive, HEADER), path)
                for member in FRAMES, SERIES, DECK, STATES:
                    self._read(archive, member)  # which checks its sum
            named = re.search(r"\.\d+\.([0-9a-f]{8})\b", path.name)
            if named and named[1] != _digest(content):
                raise zipfile.BadZipFile("its content is not that which its name promises")
        except _DAMAGE as error:
            raise ValueError(f"{path} is damaged ({error}): copy it again, or remove it") from None
        except ValueError as error:
            if str(path) not in str(error):
                raise ValueError(f"{path} is damaged ({error}): copy it again") from None
            raise

    def member(self, name: str) -> bytes:
        with zipfile.ZipFile(self.path) as archive:
            return self._read(archive, name)

    def bounded(self, name: str, file: IO[bytes]) -> bytes:
        if len(content := file.read(self.room + 1)) > self.room:
            raise ValueError(
                f"{self.path} is no record of a run: {name} inflates beyond the limit of "
                f"{self.room:,} bytes for a file of its size"
            )
        return content

    def _read(self, archive: zipfile.ZipFile, name: str) -> bytes:
        if archive.getinfo(name).compress_type not in _METHODS:
            raise zipfile.BadZipFile(f"{name} was packed again")
        with archive.open(name) as file:
            return self.bounded(name, file)

    def table(self, name: str) -> "pd.DataFrame":
        """Return FRAMES or SERIES."""
        import pandas as pd  # planning opens every record, and must start quickly

        return with_fixed_types(pd.read_csv(io.BytesIO(self.member(name))))

    @cached_property
    def series(self) -> str:
        return self.member(SERIES).decode()

    def is_part_of(self, series: str) -> bool:
        """Say whether the run that wrote this series.csv has passed through this record."""
        return self.header.last_row in series


def header_of(path: Path) -> Header | None:
    """Read the header alone, or return None for a file that `Record` would refuse for it."""
    with suppress(ValueError, *_DAMAGE), zipfile.ZipFile(path) as archive:
        if archive.getinfo(HEADER).compress_type in _METHODS:
            with archive.open(HEADER) as file:
                return Header.parse(file.read(_LEAST_ROOM), path)
    return None


def stem_of(name: str) -> str:
    """Return how the files of a run's records begin."""
    return name.replace("/", "_") + "."


def stems_in(path: Path) -> list[str]:
    """Return what may be the `stem_of` this file's run, whose name can have dots too."""
    return [path.name[: dot.end()] for dot in re.finditer(r"\.", path.name)]


def record_files(folder: Path) -> list[Path]:
    """Return those in all subfolders. Links are followed, and each target counts once."""
    seen, found = set(), {}
    for place, subfolders, names in os.walk(folder, followlinks=True):
        subfolders.sort()
        if (real := os.path.realpath(place)) in seen:
            subfolders.clear()
            continue
        seen.add(real)
        for path in (Path(place, name) for name in names if name.endswith(SUFFIX)):
            if not path.name.startswith("."):
                found[os.path.realpath(path) if path.is_symlink() else f"{real}/{path.name}"] = path
    return sorted(found.values())


def with_fixed_types(table: "pd.DataFrame") -> "pd.DataFrame":
    """Only `step` is whole. Another column might be so in one run, and not in the next."""
    numbers = table.select_dtypes(["number", "bool"]).columns.drop("step", errors="ignore")
    return table.astype(dict.fromkeys(numbers, float))


def write_record(
    folder: Path,
    header: Header,
    members: Mapping[str, bytes],
    announce: Callable[[str], None] = lambda name: None,
) -> Record:
    """The name ends in a digest of the file, so no copy can overwrite another record.

    `announce` gets that name before the file exists.
    """
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in {HEADER: header.model_dump_json(indent=1).encode(), **members}.items():
            method = zipfile.ZIP_STORED if name == STATES else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(name), data, method, 9)
    path = folder / f"{stem_of(header.name)}{header.steps}.{_digest(content.getvalue())}{SUFFIX}"
    announce(path.name)
    with replacing(path) as scratch:
        scratch.write_bytes(content.getvalue())
        sync(scratch)
    return Record(path)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:8]
