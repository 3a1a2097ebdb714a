"""Gives the GPU resources of a Snakemake profile only to the runs that go to a GPU.

Snakemake gives a default resource to every job, and SLURM's plugin asks for a GPU wherever it finds
`gres` or `gpu_model`. With `gres` beside `gpu`, it asks twice.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, Final

_ONLY_FOR_GPUS: Final = "gres", "gpu_model", "gpu_partition"


def keep_for_gpu_runs(rule: Any, is_on_gpu: Callable[[Any], bool] = lambda _: False) -> None:
    """Change the resources of a rule. `is_on_gpu` gets a job's wildcards."""
    if not any(name in rule.resources.keys() for name in _ONLY_FOR_GPUS):  # noqa: SIM118
        return
    given = {name: rule.resources.get(name) for name in (*_ONLY_FOR_GPUS, "gpu", "slurm_partition")}

    def resource(name: str, wildcards: Any, **context: Any) -> Any:
        asked = {key: one.evaluate(wildcards, **context).value for key, one in given.items()}
        return _for_job(asked, is_on_gpu(wildcards))[name]

    for name in given:
        rule.resources[name] = partial(resource, name)


def _for_job(asked: dict[str, Any], is_on_gpu: bool) -> dict[str, Any]:
    own = asked | {"gpu_partition": None}
    gres_is_gpu = str(asked["gres"]).startswith("gpu")
    if not is_on_gpu:
        return own | {"gpu": None, "gpu_model": None} | ({"gres": None} if gres_is_gpu else {})
    own["slurm_partition"] = asked["gpu_partition"] or asked["slurm_partition"]
    return own | ({"gpu": None, "gpu_model": None} if gres_is_gpu else {})
