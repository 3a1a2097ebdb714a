"""The paper's Appendix A taken literally: G differentiated by sympy, evaluated to 80 digits."""

from functools import cache

import mpmath
import sympy

mp = mpmath.mp.clone()
mp.dps = 80
_besselk = cache(mp.besselk)


@cache
def _derivatives(tense, order):
    x, y, xi = sympy.symbols("x y xi", real=True)
    r = sympy.sqrt(x**2 + y**2)
    if tense:
        green = -(xi**2) / (2 * sympy.pi) * (sympy.besselk(0, r / xi) + sympy.log(r))
    else:
        green = r**2 * sympy.log(r) / (8 * sympy.pi)
    expressions = [green]
    for _ in range(order):
        expressions = [expressions[0].diff(x), *(e.diff(y) for e in expressions)]
    names = {"besselk": _besselk, "sqrt": mp.sqrt, "log": mp.log, "pi": mp.pi, "mpf": mp.mpf}
    return sympy.lambdify((x, y, xi), expressions, [names, "mpmath"], cse=True, docstring_limit=0)


def derivatives(order, x, y, kappa, tension):
    """Return the derivatives of G of this order, from all-x to all-y."""
    xi = mp.sqrt(mp.mpf(kappa) / tension) if tension else mp.inf
    return _derivatives(bool(tension), order)(mp.mpf(x), mp.mpf(y), xi)


def along_rods(polar_angles, x, y, kappa, tension):
    """Return G differentiated twice along each of the given directions."""
    values = derivatives(2 * len(polar_angles), x, y, kappa, tension)
    for angle in 2 * list(polar_angles):
        cos, sin = mp.cos(angle), mp.sin(angle)
        values = [cos * values[k] + sin * values[k + 1] for k in range(len(values) - 1)]
    return values[0]


def m11(kappa, tension, r_rod):
    """Integrate over wave vectors up to 2/r_rod. The mean of cos⁴ is 3/8."""
    screening, cutoff = mp.mpf(tension) / kappa, 2 / mp.mpf(r_rod)
    # Gauss-Legendre on panels that shrink towards q = 0, where the screening acts.
    panels = [0] + [cutoff / 4**k for k in range(14, -1, -1)]
    with mp.workdps(20):
        radial = mp.quad(lambda q: q**3 / (q**2 + screening), panels, method="gauss-legendre")
    return 3 * radial / (16 * mp.pi)


def matrix(positions, polar_angles, kappa, tension, r_rod):
    elements = m11(kappa, tension, r_rod) * mp.eye(len(positions))
    for i, (xi, yi) in enumerate(positions):
        for j, (xj, yj) in enumerate(positions[:i]):
            angles = (polar_angles[i], polar_angles[j])
            separation = (mp.mpf(xj) - xi, mp.mpf(yj) - yi)
            elements[i, j] = elements[j, i] = along_rods(angles, *separation, kappa, tension)
    return elements


def pair_matrix(r, theta1, theta2, kappa, tension, r_rod):
    return matrix([(0, 0), (r, 0)], [theta1, mp.pi - theta2], kappa, tension, r_rod)
