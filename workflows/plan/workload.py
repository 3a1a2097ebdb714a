"""What the runs that are still due will cost."""

import shutil

from memrods.workflows.describe.execution import Execution
from memrods.workflows.plan import cost
from memrods.workflows.plan.ledger import Ledger
from memrods.workflows.plan.pace import measured_rate
from memrods.workflows.plan.plan import Plan

_WORTH_TIMING = 20  # seconds


def rate_for(plan: Plan, due: set[str], execution: Execution) -> float | None:
    """Return this machine's particle-steps per core-second, if enough is due to care."""
    seconds = sum(cost.estimate(plan.simulations[name]).core_seconds - 1 for name in due)
    return measured_rate(execution) if seconds > _WORTH_TIMING else None


def cost_report(ledger: Ledger, due: set[str], measured: float | None = None) -> list[str]:
    plan, rate = ledger.plan, measured or cost.PARTICLE_STEPS_PER_SECOND
    costs = {name: cost.estimate(one, rate=rate) for name, one in plan.simulations.items()}

    def total(shares: dict[str, float]) -> tuple[float, str]:
        hours = sum(costs[name].core_seconds * share for name, share in shares.items()) / 3600
        disk = sum(costs[name].disk_bytes * share for name, share in shares.items())
        digits = 0 if hours >= 100 else 2
        text = f"{hours:,.{digits}f} core-hours and {cost.size_text(disk)} of disk"
        return disk, f"{len(shares)} simulations, {text}"

    needed, remaining = total({name: _share_left(ledger, name) for name in due})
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


def _share_left(ledger: Ledger, name: str) -> float:
    record = ledger.head_start(name)
    step = record.header.steps if record else ledger.step_in_folder(name)
    return 1 - step / ledger.plan.simulations[name].steps or 1
