"""LAMMPS in a process of its own, which keeps its system while others take their turns."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from memrods.workflows.execution import wheel_mpirun


@dataclass(frozen=True)
class Reply:
    seconds: float
    values: list[float]
    memory: int
    """The bytes that the system holds, summed over the ranks."""


class Instance:
    def __init__(
        self, folder: Path, ranks: int = 1, kernel: str | None = None, python: str = sys.executable
    ) -> None:
        launcher = [wheel_mpirun(), "-n", str(ranks)] if ranks > 1 else []
        settings = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        self._process = subprocess.Popen(
            [*launcher, python, "-m", "memrods.workflows.benchmark.worker"],
            cwd=folder,
            env=os.environ | settings | ({"MEMRODS_KERNEL": kernel} if kernel else {}),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        if any(failure):
            self._process.terminate()
        self._process.communicate()

    def execute(self, commands: str, formulas: Sequence[str] = ()) -> Reply:
        """Time `commands`, then evaluate the equal-style `formulas`."""
        assert self._process.stdin and self._process.stdout
        request = json.dumps({"commands": commands, "formulas": formulas})
        print(request, file=self._process.stdin, flush=True)
        line = self._process.stdout.readline()
        reply = json.loads(line) if line.startswith("{") else {"error": line or "it ended early"}
        if "error" in reply:
            raise ValueError(f"LAMMPS failed: {reply['error']}")
        return Reply(**reply)
