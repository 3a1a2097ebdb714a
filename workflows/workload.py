"""Which runs of a plan are still due, and what they will cost."""

import shutil

from memrods.workflows import cost
from memrods.workflows.execution import Execution
from memrods.workflows.folder import RunFolder
from memrods.workflows.pace import measured_rate
from memrods.workflows.plan import Plan
from memrods.workflows.records import NewerFormatError
from memrods.workflows.runner.checkpoint import stored_checkpoints

_WORTH_TIMING = 20  # seconds


def due_runs(plan: Plan) -> set[str]:
    """Return the names of the runs that are unfinished, or whose results are out of date."""
    due = set()
    for name, simulation in plan.simulations.items():
        folder = RunFolder(plan.folder(name))
        try:
            if not folder.is_finished(simulation):
                due.add(name)
        except NewerFormatError:
            raise
        except ValueError:
            # The run's own job will explain, and the other runs can go ahead.
            due.add(name)
    while followers := {name for name in plan.simulations if plan.parent(name) in due} - due:
        due |= followers
    return due


def rate_for(plan: Plan, due: set[str], execution: Execution) -> float | None:
    """Return this machine's particle-steps per core-second, if enough is due to care."""
    seconds = sum(cost.estimate(plan.simulations[name]).core_seconds - 1 for name in due)
    return measured_rate(execution) if seconds > _WORTH_TIMING else None


def cost_report(plan: Plan, due: set[str], measured: float | None = None) -> list[str]:
    rate = measured or cost.PARTICLE_STEPS_PER_SECOND
    costs = {name: cost.estimate(one, rate=rate) for name, one in plan.simulations.items()}

    def total(shares: dict[str, float]) -> tuple[float, str]:
        hours = sum(costs[name].core_seconds * share for name, share in shares.items()) / 3600
        disk = sum(costs[name].disk_bytes * share for name, share in shares.items())
        digits = 0 if hours >= 100 else 2
        text = f"{hours:,.{digits}f} core-hours and {cost.size_text(disk)} of disk"
        return disk, f"{len(shares)} simulations, {text}"

    needed, remaining = total({name: _share_left(plan, name) for name in due})
    lines = [
        f"{total(dict.fromkeys(costs, 1.0))[1]} "
        f"(at {rate / 1e6:.1f} million particle-steps per core-second, "
        f"{'as timed on this machine' if measured else 'a round figure'})",
        f"still to run: {remaining}",
    ]
    results = plan.results.absolute()
    free = shutil.disk_usage(next(p for p in (results, *results.parents) if p.exists())).free
    if needed > free:
        lines.append(f"WARNING: only {cost.size_text(free)} of disk is free")
    return lines


def _share_left(plan: Plan, name: str) -> float:
    folder, simulation = RunFolder(plan.folder(name)), plan.simulations[name]
    try:
        latest = stored_checkpoints(folder)[0]
        continues = folder.describes(simulation) and latest.fingerprint == folder.fingerprint()
    except (IndexError, ValueError, OSError):
        return 1.0
    return 1 - latest.step / simulation.steps if continues and latest.step < simulation.steps else 1
