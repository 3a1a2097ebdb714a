"""The runs of each experiment that have a given replica number."""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

from memrods.analysis.units import CURVATURE, LENGTH, TENSION, from_paper
from memrods.workflows.experiment import check_measures_diffusion
from memrods.workflows.model import ROD_SEGMENTS
from memrods.workflows.paper.config import Mixture, RodExperiment, Row, Study
from memrods.workflows.paper.run import Condition, Run, make_run, rod_type

PAIR_SIGNS = {"pp": (1, 1), "pn": (1, -1), "0": (0, 0)}
_PARTICLES_PER_PERIOD = 23
"""Across the box: two rods, and a little room between them."""
_ROWS_PER_FRAME = 20
"""Of series.csv, for the runs whose result is read there and not in the frames."""


def calibration(study: Study, replica: int) -> Iterator[Run]:
    if not _is_run(replica, study):
        return
    settings = study.calibration
    # Each friction has its own D, and so its own τ.
    for other in (settings, study.pair, study.flat, study.vesicle, study.straight_rods):
        sheet = settings.model_copy(update={"friction": other.friction})
        check_measures_diffusion(sheet)
        yield make_run(
            study, sheet, Condition("calibration", "sheet", tension=0), replica, tension=0.0
        )

    condition = Condition("calibration", "sheet", tension=settings.tension)
    yield make_run(study, settings, condition, replica, tension=_tension(settings.tension))

    interval = min(settings.duration, _ROWS_PER_FRAME * settings.frame_interval)
    # Twice as long as wide: a long strip has a less noisy axial force.
    strip = {"kind": "strip", "length": round(math.sqrt(2.5 * settings.particles))}
    yield make_run(
        study,
        settings.model_copy(update={"frame_interval": interval}),
        Condition("calibration", "strip"),
        replica,
        rows_per_frame=_ROWS_PER_FRAME,
        geometry=strip,
    )

    sphere = settings.model_copy(update=dict(settings.vesicle))
    condition = Condition("calibration", "vesicle")
    yield make_run(study, sphere, condition, replica, geometry={"kind": "vesicle"})


def pair(study: Study, replica: int) -> Iterator[Run]:
    if not _is_run(replica, study.pair, study):
        return
    start = {"kind": "pair", "distance": from_paper(study.pair.distance, LENGTH)}
    count = study.pair.runs_per_replica
    for (variant, signs), index in product(PAIR_SIGNS.items(), range(count)):
        yield make_run(
            study,
            study.pair,
            Condition("pair", variant),
            (replica - 1) * count + index + 1,
            rows_per_frame=2 * _ROWS_PER_FRAME,
            rods=[rod_type(sign * _curvature(study), 1) for sign in signs],
            start=start,
            tension=0.0,
        )


def flat(study: Study, replica: int) -> Iterator[Run]:
    def run(settings: Mixture, variant: str, ratio: float, tension: float, **start: Any) -> Run:
        condition = Condition("flat", variant, ratio, tension)
        physics: dict[str, Any] = {
            "rods": _mixture(study, settings, "flat", ratio),
            "tension": _tension(tension),
        }
        return make_run(study, settings, condition, replica, **physics, **start)

    for variant, rows, start in (
        ("random", study.flat.random_starts, {}),
        ("striped", study.flat.striped_starts, {"start": _stripes(study)}),
    ):
        for row in (row for row in rows if _is_run(replica, row, study.flat, study)):
            duration = row.duration or study.flat.duration
            settings = study.flat.model_copy(update={"duration": duration})
            yield from (run(settings, variant, c, row.tension, **start) for c in row.ratios)
    if study.flat.sequence and replica == 1 and _is_run(replica, study.flat, study):
        yield run(study.flat.model_copy(update=dict(study.flat.sequence)), "sequence", 0.625, 0.0)


def _stripes(study: Study) -> dict[str, Any]:
    particles, closed = study.flat.particles, study.flat.closed_stripes
    if not study.weighted if closed is None else closed:
        periods = max(1, int(math.sqrt(particles) / _PARTICLES_PER_PERIOD))
        return {"kind": "stripes", "periods": periods, "closed": True}
    # The patch of format 1, whose runs have weighted rods and must keep their names.
    return {"kind": "stripes", "periods": 2 if particles >= 2000 else 1}


def vesicle(study: Study, replica: int) -> Iterator[Run]:
    if not _is_run(replica, study.vesicle, study):
        return
    settings, geometry = study.vesicle, {"kind": "vesicle"}

    def anneal(condition: Condition, kinds: list[dict[str, Any]]) -> Run:
        physics: dict[str, Any] = {"rods": [kind | {"initial_curvature": 0.0} for kind in kinds]}
        ramp = settings.annealing_time
        return make_run(
            study, settings, condition, replica, ramp=ramp, geometry=geometry, **physics
        )

    def rods(ratio: float) -> list[dict[str, Any]]:
        return _mixture(study, settings, "vesicle", ratio)

    for variant, branch in ("up", settings.up), ("down", settings.down):
        parent = anneal(
            Condition("vesicle", "annealed", branch.annealed_at), rods(branch.annealed_at)
        )
        yield parent
        for ratio in branch.ratios:
            condition = Condition("vesicle", variant, ratio)
            yield make_run(
                study,
                settings,
                condition,
                replica,
                parent=parent,
                geometry=geometry,
                rods=rods(ratio),
            )
    if settings.rod_1_alone:
        yield anneal(Condition("vesicle", "alone"), rods(0)[:1])


def straight_rods(study: Study, replica: int) -> Iterator[Run]:
    if not _is_run(replica, study.straight_rods, study):
        return
    settings = study.straight_rods
    for segments in settings.segments:
        count = _count("straight_rods.fraction", settings.fraction, settings.particles, segments)
        condition = Condition("straight_rods", f"segments{segments}")
        rods = [rod_type(0.0, count, segments)]
        yield make_run(study, settings, condition, replica, rods=rods, tension=0.0)


def _is_run(replica: int, *parts: Row | RodExperiment | Study) -> bool:
    """The first part that gives a number of replicas decides."""
    return replica <= next(part.replicas for part in parts if part.replicas is not None)


def _mixture(study: Study, settings: Mixture, key: str, ratio: float) -> list[dict[str, Any]]:
    if ratio * study.rod_1_curvature > 10:
        raise ValueError(f"{key}: the ratio {ratio:g} curves rod 2 by more than 10/r_rod")
    first = _count(f"{key}.rod_1_fraction", settings.rod_1_fraction, settings.particles)
    second = _count(f"{key}.rod_2_fraction", settings.rod_2_fraction, settings.particles)
    return [rod_type(_curvature(study), first), rod_type(0 - ratio * _curvature(study), second)]


def _count(key: str, fraction: float, particles: int, segments: int = ROD_SEGMENTS) -> int:
    if count := round(fraction * particles / segments):
        return count
    raise ValueError(f"{key}: {fraction:g} of {particles} particles is less than one rod")


def _curvature(study: Study) -> float:
    return from_paper(study.rod_1_curvature, CURVATURE)


def _tension(tension: float) -> float:
    return from_paper(tension, TENSION)
