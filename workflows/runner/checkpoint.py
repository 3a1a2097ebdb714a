"""A checkpoint: a LAMMPS restart file, and how much of each result file goes with it."""

from pathlib import Path

from pydantic import BaseModel

from memrods.workflows.folder import RunFolder
from memrods.workflows.records import NewerFormatError, Record, digest, sync

_KEPT = 2


class GzipEnd(BaseModel):
    """What it takes to go on writing a gzip stream, or to close it."""

    offset: int = 0
    crc: int = 0
    length: int = 0


class Checkpoint(Record):
    """checkpoints/<step>.json. Writing it commits a stretch. Step 0 is the empty checkpoint."""

    fingerprint: str
    step: int = 0
    restart_digest: str = ""
    final_digest: str = ""
    trajectory: GzipEnd = GzipEnd()
    series_bytes: int = 0
    log_bytes: int = 0
    seconds: float = 0.0
    core_seconds: float = 0.0
    ranks: tuple[int, ...] = ()
    kernels: tuple[str, ...] = ()
    lammps: str = ""

    def is_end_of(self, steps: int) -> bool:
        return self.step == steps and bool(self.final_digest)

    def restart(self, folder: RunFolder) -> Path:
        return folder.checkpoints / f"{self.step}.restart"

    def commit(self, folder: RunFolder) -> None:
        self.write(folder.checkpoints / f"{self.step}.json")
        sync(folder.checkpoints)
        for record in _records(folder)[_KEPT:]:
            _remove(record)

    def forget_later(self, folder: RunFolder) -> None:
        for record in _records(folder):
            if int(record.stem) > self.step:
                _remove(record)

    def is_intact(self, folder: RunFolder) -> bool:
        restart = self.restart(folder)
        sizes = {folder.trajectory: self.trajectory.offset, folder.series: self.series_bytes}
        return (
            restart.exists()
            and digest(restart) == self.restart_digest
            and all(size_of(path) >= size for path, size in sizes.items())
        )


def stored_checkpoints(folder: RunFolder) -> list[Checkpoint]:
    """Return the checkpoints whose records can be read, the latest first."""
    found = []
    for record in _records(folder):
        try:
            found.append(Checkpoint.read(record))
        except NewerFormatError:
            raise
        except (ValueError, FileNotFoundError):
            continue
    return found


def size_of(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0


def _records(folder: RunFolder) -> list[Path]:
    records = (path for path in folder.checkpoints.glob("*.json") if path.stem.isdigit())
    return sorted(records, key=lambda path: int(path.stem), reverse=True)


def _remove(record: Path) -> None:
    record.unlink()
    record.with_suffix(".restart").unlink(missing_ok=True)
