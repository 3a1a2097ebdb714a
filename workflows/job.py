"""What a workflow job does to one run folder: `python -m memrods.workflows.job JSON`."""

import shlex
import signal
import sys
from collections.abc import Iterable
from pathlib import Path

from pydantic import BaseModel

from memrods.workflows.execution import Execution
from memrods.workflows.folder import RunFolder
from memrods.workflows.locking import locked
from memrods.workflows.messages import say
from memrods.workflows.plan import Plan
from memrods.workflows.preparation import prepare
from memrods.workflows.runner import simulate
from memrods.workflows.simulation import Simulation


class Job(BaseModel):
    folder: Path
    simulation: Simulation
    parent: Path | None = None
    execution: Execution | None = None
    """None only writes the deck and the data file."""

    def shell_command(self) -> str:
        return shlex.join(
            [sys.executable, "-m", "memrods.workflows.job", self.model_dump_json(exclude_none=True)]
        )

    def execute(self) -> None:
        folder = RunFolder(self.folder)
        with locked(folder.path):
            prepare(folder, self.simulation, RunFolder(self.parent) if self.parent else None)
            if self.execution:
                simulate(folder, self.execution)


def job_for(plan: Plan, name: str, execution: Execution | None = None) -> Job:
    parent = plan.parent(name)
    return Job(
        folder=plan.folder(name),
        simulation=plan.simulations[name],
        parent=plan.folder(parent) if parent else None,
        execution=execution,
    )


def write_inputs(plan: Plan, names: Iterable[str]) -> None:
    """Write the folders of those runs whose starting state is known, and print their paths."""
    for name in names:
        job = job_for(plan, name)
        if job.parent and not RunFolder(job.parent).finished.exists():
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
