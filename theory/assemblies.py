"""Two parallel, straight assemblies of rods, each r_rod wide (the paper's Appendix B)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from ._arguments import Array, curvature_product, finite, inverse_xi, positive, require


def assembly_energy(
    r: ArrayLike,
    c1: ArrayLike,
    c2: ArrayLike,
    kappa: ArrayLike = 15.0,
    tension: ArrayLike = 50.0,
    r_rod: ArrayLike = 1.0,
    length: ArrayLike = 1.0,
) -> Array:
    """Return F_int = (L/2) √(κγ) r_rod² C1 C2 exp(−(r − r_rod)/ξ), without the tips' share.

    r ≥ r_rod is the distance between the centre lines. All arguments broadcast.
    """
    r_rod = positive("r_rod", r_rod)
    q = inverse_xi(kappa, tension)
    at_contact = positive("length", length) * curvature_product(c1, c2, kappa) * q * r_rod**2 / 2
    return at_contact * np.exp(-q * _gap(r, r_rod))


def assembly_profile(
    x: ArrayLike,
    r: ArrayLike,
    c1: ArrayLike,
    c2: ArrayLike,
    kappa: ArrayLike = 15.0,
    tension: ArrayLike = 50.0,
    r_rod: ArrayLike = 1.0,
) -> Array:
    """Return the membrane's height across assemblies centred at x = −r/2 and r/2.

    The height is zero at x = 0, and follows the rods' arcs under the assemblies. Positive
    curvature bulges towards +z, as in the simulations, so this is −h of the paper's appendices.
    All arguments broadcast.
    """
    x, c1, c2 = finite("x", x), finite("c1", c1), finite("c2", c2)
    width = positive("r_rod", r_rod)
    gap = _gap(r, width)
    q = inverse_xi(kappa, tension)
    return c1 * _ridge(x, gap, width, q) + c2 * _ridge(-x, gap, width, q)


def _gap(r: ArrayLike, r_rod: Array) -> Array:
    r = positive("r", r)
    return require("r", r, r >= r_rod, "at least r_rod, or the assemblies overlap") - r_rod


def _ridge(x: Array, gap: Array, width: Array, q: Array) -> Array:
    """Return the profile for unit curvature in the left assembly and none in the right one.

    With no force on either assembly, the slope obeys ξ² p'' = p, and with no torque p' is the
    same at both edges of each. So the slope decays from ±width/2 at the edges of the curved
    assembly as if the other were cut out, and that one tilts to the slope that it finds.
    """

    def decay_integral(distance: Array) -> Array:
        integral: Array = distance * exprel(-q * distance)
        return integral

    def height(x: Array) -> Array:
        from_centre = x + (gap + width) / 2
        arc = np.minimum(np.abs(from_centre), width / 2)
        on_other = np.clip(x - gap / 2, 0, width)
        free = np.abs(from_centre) - arc - on_other
        drop: Array = arc**2 + width * (decay_integral(free) + on_other * np.exp(-q * gap))
        return -drop / 2

    return height(x) - height(np.zeros(()))
