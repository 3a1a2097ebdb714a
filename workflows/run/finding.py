"""One check of the installation, and a way to try a deck for it."""

from dataclasses import dataclass
from pathlib import Path

from memrods.workflows.execution import Execution
from memrods.workflows.run.diagnosis import diagnose
from memrods.workflows.run.process import Outcome, run_lammps


@dataclass(frozen=True)
class Finding:
    subject: str
    passed: bool
    detail: str
    remedy: str = ""
    is_needed: bool = True


def try_deck(execution: Execution, folder: Path, deck: str) -> Outcome:
    (folder / "in.check").write_text(deck)
    outcome = run_lammps(execution, ["-in", "in.check", "-log", "none"], folder)
    if outcome.status or not outcome.lammps:
        raise ValueError(diagnose(outcome.output, outcome.status))
    return outcome
