"""Any number of point-like rods: H = (κ/2) Cᵀ M⁻¹ C with an N × N matrix."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import cho_factor, cho_solve

from ._arguments import Array, finite, inverse_xi, single
from ._footprint import Footprint
from ._radial import bessel, contract, contract_turning, harmonic_slopes, harmonics
from .green import self_term


@dataclass(frozen=True, eq=False)
class RodSolution:
    """The membrane's equilibrium around rods that are held in place. `solve_rods` makes it."""

    positions: Array
    angles: Array
    curvatures: Array
    kappa: float
    tension: float
    r_rod: float
    energy: float
    interaction_energy: float
    """The energy less that of the same rods infinitely far apart."""
    forces: Array
    """−∂H/∂(x, y), with shape (N, 2)."""
    torques: Array
    """−∂H/∂angle: positive is anticlockwise."""
    multipliers: Array
    """Λ = M⁻¹ C."""
    _footprint: Footprint = field(repr=False)

    def height(self, x: ArrayLike, y: ArrayLike) -> Array:
        """Return the membrane's height at (x, y), which broadcast.

        Positive curvature bulges towards +z, as in the simulations, so this is −h of the paper's
        appendices. Under tension it is zero far away; without, only differences have a meaning.
        Within r_rod of a rod, where the point-like field diverges, it is a smooth cap.
        """
        x, y = np.broadcast_arrays(finite("x", x), finite("y", y))
        height = np.zeros(x.shape)
        for (x0, y0), angle, multiplier in zip(
            self.positions, self.angles, self.multipliers, strict=True
        ):
            height -= multiplier * self._footprint(x - x0, y - y0, angle)
        return height[()]


def solve_rods(
    positions: ArrayLike,
    angles: ArrayLike,
    curvatures: ArrayLike,
    kappa: float = 15.0,
    tension: float = 0.0,
    r_rod: float = 1.0,
) -> RodSolution:
    """Solve for N rods on an infinite membrane, to all orders in their interaction.

    `positions` has shape (N, 2). `angles` are polar angles in radians, all anticlockwise from the
    x axis. `angles` and `curvatures` hold one value per rod, or one for all.
    """
    positions = finite("positions", positions).copy()
    if positions.ndim != 2 or positions.shape[1] != 2 or not len(positions):
        raise ValueError(f"positions must have shape (N, 2) with N ≥ 1, got {positions.shape}")
    count = len(positions)
    angles = _per_rod("angles", angles, count)
    curvatures = _per_rod("curvatures", curvatures, count)
    kappa, tension = single("kappa", kappa), single("tension", tension)
    r_rod = single("r_rod", r_rod)
    q, m11 = float(inverse_xi(kappa, tension)), float(self_term(kappa, tension, r_rod))

    i, j = np.triu_indices(count, 1)
    dx, dy = (positions[j] - positions[i]).T
    r, direction = np.hypot(dx, dy), np.arctan2(dy, dx)
    if np.any(r == 0):
        pair = r.argmin()
        raise ValueError(f"positions of rods {i[pair]} and {j[pair]} are the same")
    alpha, beta = angles[i] - direction, angles[j] - direction
    functions = bessel(q * r)
    radial = harmonics(r, functions)
    m12 = contract(radial, alpha, beta)
    couplings = np.zeros((count, count))
    couplings[i, j] = couplings[j, i] = m12
    try:
        multipliers = cho_solve(cho_factor(couplings + m11 * np.eye(count)), curvatures)
    except np.linalg.LinAlgError:
        pair = np.abs(m12).argmax()
        raise ValueError(
            "positions are too close for the point-like theory: M is not positive definite. "
            f"The most strongly coupled rods are {i[pair]} and {j[pair]}, "
            f"{r[pair] / r_rod:.3g} r_rod apart. Move the rods apart, or reduce r_rod"
        ) from None

    # −dH = (κ/2) Λᵀ dM Λ, so each pair acts like a potential −κ Λi Λj M_ij at fixed Λ.
    strength = kappa * multipliers[i] * multipliers[j]
    torque_i = strength * contract_turning(radial, alpha, beta)
    torque_j = strength * contract_turning(radial, beta, alpha)
    along = strength * contract(harmonic_slopes(r, functions), alpha, beta)
    across = -(torque_i + torque_j) / r
    force_j = ((along * dx - across * dy) / r, (along * dy + across * dx) / r)

    def gather(on_i: Array, on_j: Array) -> Array:
        total = np.bincount(i, on_i, count) + np.bincount(j, on_j, count)
        return total.astype(np.float64)

    return RodSolution(
        positions=positions,
        angles=angles,
        curvatures=curvatures,
        kappa=kappa,
        tension=tension,
        r_rod=r_rod,
        energy=float(kappa * curvatures @ multipliers / 2),
        # Equal to energy − κ ΣC²/(2 M11), without the cancellation.
        interaction_energy=float(-kappa * curvatures @ couplings @ multipliers / (2 * m11)),
        forces=np.column_stack([gather(-component, component) for component in force_j]),
        torques=gather(torque_i, torque_j),
        multipliers=multipliers,
        _footprint=Footprint(q, r_rod, m11),
    )


def _per_rod(name: str, value: ArrayLike, count: int) -> Array:
    values = finite(name, value)
    if values.shape not in ((), (count,)):
        raise ValueError(
            f"{name} must hold one value, or one per rod ({count}), got {values.shape}"
        )
    return np.full(count, values)
