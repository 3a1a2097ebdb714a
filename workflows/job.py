"""What a workflow job does to one run folder: `python -m memrods.workflows.job JSON`."""

import shlex
import signal
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from memrods.workflows.execution import Execution
from memrods.workflows.folder import RunFolder
from memrods.workflows.messages import say
from memrods.workflows.prepare.inputs import prepare
from memrods.workflows.run.locking import locked
from memrods.workflows.run.runner import simulate
from memrods.workflows.simulation import Simulation
from memrods.workflows.store.ledger import Ledger
from memrods.workflows.store.record import Record


class Job(BaseModel):
    """One run: `execute` writes its folder, and simulates or continues it."""

    folder: Path
    simulation: Simulation
    parent: Path | None = None
    """The folder or the record of the run that this one starts from."""
    earlier: Path | None = None
    """A record of this run, to go on from."""
    execution: Execution | None = None
    """None only writes the deck and the data file."""

    def shell_command(self) -> str:
        return shlex.join(
            [
                sys.executable,
                "-m",
                "memrods.workflows.job",
                self.model_dump_json(exclude_none=True),
            ]
        )

    def execute(self) -> None:
        folder = RunFolder(self.folder)
        with locked(folder.path):
            kind: Any = Record if self.parent and self.parent.is_file() else RunFolder
            earlier = Record(self.earlier) if self.earlier else None
            prepare(folder, self.simulation, kind(self.parent) if self.parent else None, earlier)
            if self.execution:
                simulate(folder, self.execution)


def job_for(ledger: Ledger, name: str, execution: Execution | None = None) -> Job:
    plan, start = ledger.plan, None
    if parent := plan.parent(name):
        record = None if ledger.is_in_folder(parent) else ledger.result(parent)
        start = record.path if record else plan.folder(parent)
    earlier = ledger.head_start(name)
    return Job(
        folder=plan.folder(name),
        simulation=plan.simulations[name],
        parent=start,
        earlier=earlier.path if earlier else None,
        execution=execution,
    )


def write_inputs(ledger: Ledger, names: Iterable[str]) -> None:
    """Write the folders of those runs whose starting state is known, and print their paths."""
    for name in names:
        job = job_for(ledger, name)
        if (record := ledger.result(name)) and not ledger.is_own(record):
            say(job.folder, f"not written, since the run is done: see {record.path}")
        elif (
            job.parent and not job.parent.is_file() and not RunFolder(job.parent).finished.exists()
        ):
            say(job.folder, f"not written yet, since it starts from the end of {job.parent}")
        else:
            job.execute()
            print(job.folder, flush=True)


def exit_on_termination() -> None:
    """Turn SIGTERM into an exception, so that LAMMPS is stopped and the results are left whole."""
    message = "terminated; the same command continues from the last checkpoint"
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(f"memrods: {message}"))


if __name__ == "__main__":
    exit_on_termination()
    job = Job.model_validate_json(sys.argv[1])
    try:
        job.execute()
    except (ValueError, OSError) as error:
        RunFolder(job.folder).note_failure(error)
        sys.exit(f"memrods: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
