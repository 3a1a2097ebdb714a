"""A LAMMPS instance that takes one JSON request a line, and answers with a line."""

import json
import sys
import time
from typing import Any

import psutil
from mpi4py import MPI


def _next_request() -> Any:
    world = MPI.COMM_WORLD
    line = sys.stdin.readline() if world.rank == 0 else None
    # A blocking wait would spin, and take a core from the instance whose turn it is.
    arrival = world.Ibarrier()
    while not arrival.Test():
        time.sleep(0.005)
    line = world.bcast(line)
    return json.loads(line) if line else None


def _resident_bytes() -> int:
    return int(psutil.Process().memory_info().rss)


def main() -> None:
    from lammps import lammps

    with lammps(cmdargs=["-screen", "none", "-log", "none", "-nocite"]) as lmp:
        empty = _resident_bytes()
        while request := _next_request():
            start = time.perf_counter()
            try:
                lmp.commands_string(request["commands"])
                seconds = time.perf_counter() - start
                values = [lmp.eval(formula) for formula in request["formulas"]]
            except Exception as error:
                print(json.dumps({"error": str(error)}), flush=True)
                MPI.COMM_WORLD.Abort(1)
            memory = MPI.COMM_WORLD.reduce(_resident_bytes() - empty)
            if MPI.COMM_WORLD.rank == 0:
                print(
                    json.dumps({"seconds": seconds, "values": values, "memory": memory}), flush=True
                )


if __name__ == "__main__":
    main()
