"""The distributions of S1 = cos²θ1 and S2 = sin²θ1 sin²θ2 under the weight exp(−A f(θ1, θ2)).

The prefactor A is one number, in kT: positive for like curvatures and negative for opposite ones.
"""

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, finite, require, single
from ._boltzmann import WHOLE_RANGE, free_energy, moments, s1_cuts, s1_weight, s2_cuts, s2_weight
from ._quadrature import integrate_bins


def s1_density(s: ArrayLike, prefactor: float) -> Array:
    """Return P(S1) ∝ exp(−2A s) I0(2A √(1 − s)) / √(s (1 − s)), infinite at s = 0 and 1."""
    s, prefactor = _fraction("s", s), single("prefactor", prefactor)
    weight = s1_weight(_psi(s), prefactor) / moments(prefactor).normalisation
    return _divide(weight, 2 * np.sqrt(s * (1 - s)))


def s2_density(s: ArrayLike, prefactor: float) -> Array:
    """Return P(S2), which is infinite at s = 0 and finite at s = 1."""
    m, prefactor = np.sqrt(_fraction("s", s)), single("prefactor", prefactor)
    weight = s2_weight(np.where(m > 0, m, 1.0), prefactor) / moments(prefactor).normalisation
    return _divide(weight, 2 * m)


def s1_bin_probabilities(edges: ArrayLike, prefactor: float) -> Array:
    """Return the probability that S1 lies between each edge and the next."""
    return _s1_integrals(_bin_edges(edges), single("prefactor", prefactor), power=0)


def s2_bin_probabilities(edges: ArrayLike, prefactor: float) -> Array:
    """Return the probability that S2 lies between each edge and the next."""
    return _s2_integrals(_bin_edges(edges), single("prefactor", prefactor), power=0)


def mean_s1(prefactor: float) -> float:
    """Return ⟨S1⟩, which is 1/2 for A = 0."""
    return float(_s1_integrals(WHOLE_RANGE, single("prefactor", prefactor), power=1)[0])


def mean_s2(prefactor: float) -> float:
    """Return ⟨S2⟩, which is 1/4 for A = 0."""
    return float(_s2_integrals(WHOLE_RANGE, single("prefactor", prefactor), power=1)[0])


def angular_free_energy(prefactor: ArrayLike) -> Array:
    """Return −ln Z: the free energy, in kT, of two rods that turn freely in the energy A f."""
    energies: Array = np.vectorize(free_energy, otypes=[float])(finite("prefactor", prefactor))
    return energies


def _s1_integrals(edges: Array, prefactor: float, power: int) -> Array:
    def integrand(psi: Array) -> Array:
        s: Array = np.sin(psi) ** 2
        return s1_weight(psi, prefactor) * s**power

    return integrate_bins(integrand, edges, s1_cuts(prefactor)) / moments(prefactor).normalisation


def _s2_integrals(edges: Array, prefactor: float, power: int) -> Array:
    def integrand(psi: Array) -> Array:
        weight: Array = s2_weight(np.sin(psi), prefactor) * np.cos(psi)
        s: Array = np.sin(psi) ** 2
        return weight * s**power

    return integrate_bins(integrand, edges, s2_cuts(prefactor)) / moments(prefactor).normalisation


def _fraction(name: str, value: ArrayLike) -> Array:
    values = finite(name, value)
    return require(name, values, (values >= 0) & (values <= 1), "between 0 and 1")


def _psi(s: Array) -> Array:
    return np.arctan2(np.sqrt(s), np.sqrt(1 - s))


def _bin_edges(edges: ArrayLike) -> Array:
    values = _fraction("edges", edges)
    if values.ndim != 1 or values.size < 2 or np.any(np.diff(values) <= 0):
        raise ValueError("edges must be a list of two or more increasing numbers")
    return _psi(values)


def _divide(weight: Array, jacobian: Array) -> Array:
    """Give ∞ at a singular end, even where the weight has underflowed to zero."""
    density = np.full(np.shape(weight), np.inf)
    np.divide(weight, jacobian, out=density, where=jacobian > 0)
    return density[()]
