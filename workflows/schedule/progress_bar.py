"""One bar for a whole study, in place of what Snakemake and its jobs print."""

import re
import subprocess
import sys
from collections import deque

from tqdm import tqdm

from memrods.workflows.schedule.advice import advice
from memrods.workflows.store.ledger import Ledger

_OF_A_RUN = re.compile(r"(.+?): (?:step|finished) ([\d,]+) ")
_OF_THE_JOBS = re.compile(r"(\d+) of (\d+) steps \(")
_SHARE_OF_RUNS = 0.9
_LINES_ON_FAILURE = 60


def show_progress(ledger: Ledger, device: str, process: "subprocess.Popen[str]") -> None:
    """Follow the process to its end. If it fails, its last lines are shown after all."""
    plan, due = ledger.plan, ledger.due()
    runs = {str(plan.folder(name)): plan.simulations[name] for name in due}
    work, done = sum(run.particles * run.steps for run in runs.values()), {}
    told, last = list(advice(plan, due, device)), deque[str](maxlen=_LINES_ON_FAILURE)
    sys.stderr.writelines(f"{text}\n" for text in told)
    of_jobs, of_runs = 0.0, _SHARE_OF_RUNS * bool(runs)
    shape = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}, {remaining} left"
    with tqdm(desc=plan.name, total=1, bar_format=shape, smoothing=0) as bar:
        for line in process.stdout or ():
            last.append(line)
            if (found := _OF_A_RUN.match(line)) and (run := runs.get(found[1])):
                done[found[1]] = run.particles * min(run.steps, int(found[2].replace(",", "")))
            elif found := _OF_THE_JOBS.match(line):
                of_jobs = int(found[1]) / int(found[2])
            elif "warning" in line.lower() and not any(text in line for text in told):
                bar.write(line.rstrip(), file=sys.stderr)
            share = of_runs * sum(done.values()) / (work or 1) + (1 - of_runs) * of_jobs
            bar.update(min(share, 1) - bar.n)
        if process.wait() == 0:
            bar.n = 1
    if process.returncode:
        sys.stderr.writelines(last)
