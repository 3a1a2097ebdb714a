"""What the `simulate` rule needs to know: which runs are due, and what each one takes."""

import hashlib
import math
import os
import time
from pathlib import Path
from typing import IO

from memrods.workflows import cost, earlier
from memrods.workflows.execution import Execution
from memrods.workflows.folder import RunFolder
from memrods.workflows.job import job_for
from memrods.workflows.locking import try_lock
from memrods.workflows.messages import say
from memrods.workflows.plan import Plan
from memrods.workflows.workload import cost_report, due_runs, rate_for

_STATE = Path(".snakemake/memrods")
_TIME_MARGIN = 3  # for older processors, and for communication
_LONGEST_JOB_MINUTES = 24 * 60


class Schedule:
    def __init__(self, plan: Plan, execution: Execution, in_charge: bool) -> None:
        """`in_charge` is false inside a job, where Snakemake reads the Snakefile again."""
        self._plan, self._execution = plan, execution
        self._lock: IO[str] | None = None
        self._cost_lines: list[str] = []
        if in_charge:
            execution.check()
            if notice := earlier.notice(plan):
                say(plan.results, notice)
            due = due_runs(plan)
            for name in plan.simulations:
                self._set_flag(name, name in due)
            self._cost_lines = cost_report(plan, due, rate_for(plan, due, execution))
        self.show_cost()

    def show_cost(self) -> None:
        for line in self._cost_lines:
            say("Cost estimate", line)

    def take_charge(self) -> None:
        self._lock = try_lock(_STATE / f"{_short(self._plan.results)}.lock")
        if self._lock is None:
            raise SystemExit(f"Error: another snakemake is working on {self._plan.results}")

    def finished(self, name: str) -> str:
        """Return the file on which a job that needs this run's results depends."""
        return str(RunFolder(self._plan.folder(name)).finished)

    def inputs(self, name: str) -> list[str]:
        parent = self._plan.parent(name)
        return [str(self._flag(name)), *([self.finished(parent)] if parent else [])]

    def ranks(self, name: str) -> int:
        simulation = self._plan.simulations[name]
        if self._execution.ranks:
            return min(self._execution.ranks, cost.useful_ranks(simulation))
        return cost.efficient_ranks(simulation)

    def priority(self, name: str) -> int:
        """Start long chains of runs first, so that no core is left alone with one at the end."""
        followers = (other for other in self._plan.simulations if self._plan.parent(other) == name)
        own = math.ceil(cost.estimate(self._plan.simulations[name]).core_seconds)
        return own + max(map(self.priority, followers), default=0)

    def megabytes_per_rank(self, name: str) -> int:
        return math.ceil(
            cost.estimate(self._plan.simulations[name], self.ranks(name)).memory_bytes
            / 1e6
            / self.ranks(name)
        )

    def minutes(self, name: str) -> int:
        seconds = cost.estimate(self._plan.simulations[name]).core_seconds / self.ranks(name)
        return min(10 + math.ceil(_TIME_MARGIN * seconds / 60), _LONGEST_JOB_MINUTES)

    def command(self, name: str, ranks: int) -> str:
        execution = self._execution.model_copy(update={"ranks": ranks})
        return job_for(self._plan, name, execution).shell_command()

    def _flag(self, name: str) -> Path:
        return _STATE / f"{_short(self._plan.folder(name))}.due"

    def _set_flag(self, name: str, due: bool) -> None:
        # The run's only input is brand new when the run is due, and ancient when it is not. So
        # the folder's contents decide, and not file times or Snakemake's own records.
        flag = self._flag(name)
        flag.parent.mkdir(parents=True, exist_ok=True)
        if due or not flag.exists():
            flag.write_text(f"{name} {time.time_ns()}\n")
        if not due:
            os.utime(flag, (1, 1))


def _short(path: Path) -> str:
    return hashlib.sha256(os.fsencode(path)).hexdigest()[:16]
