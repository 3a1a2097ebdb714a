"""The model's energy, straight from its formulas, and random patches of membrane to try it on."""

import itertools
import math
from dataclasses import dataclass, field, replace

import numpy as np

from memrods.workflows.settings import model


@dataclass(frozen=True)
class Patch:
    """Particles in a periodic box, with everything that a deck says about their energy."""

    x: np.ndarray
    t: np.ndarray
    types: np.ndarray
    box: np.ndarray
    chains: list = field(default_factory=list)
    curvatures: dict = field(default_factory=dict)
    coefficients: dict = field(default_factory=dict)
    membrane: dict = field(default_factory=lambda: dict(model.MEMBRANE))
    rod: dict = field(default_factory=lambda: model.ROD | model.ROD_MODELS["printed"])
    origin: tuple = (0, 0, 0)

    def pair(self, a, b):
        return self.coefficients.get((min(a, b), max(a, b)), (10, 10, 0))

    def deck_words(self):
        """Keyword arguments for `engine.deck`."""

        def words(mapping):
            text = " ".join(f"{key} {value!r}" for key, value in mapping.items())
            return text.replace("True", "yes").replace("False", "no")

        lines = [f"{a} {b} {k[0]!r} {k[1]!r} {k[2]!r}" for (a, b), k in self.coefficients.items()]
        rods = f"fix rods all meshless/rod {words(self.curvatures)} {words(self.rod)}"
        return {
            "pair": words(self.membrane),
            "coefficients": "\npair_coeff ".join(["* * 10 10 0", *lines]),
            "rods": rods if self.chains else "",
        }

    def write(self, path):
        bonds = [pair for chain in self.chains for pair in itertools.pairwise(chain)]
        angles = [chain[n : n + 3] for chain in self.chains for n in range(len(chain) - 2)]
        molecule = {atom: n for n, chain in enumerate(self.chains, 1) for atom in chain}
        lines = ["Patch", "", f"{len(self.x)} atoms", "3 atom types", f"{len(bonds)} bonds"]
        lines += ["1 bond types", f"{len(angles)} angles", "1 angle types", ""]
        for low, length, axis in zip(self.origin, self.box, "xyz", strict=True):
            lines.append(f"{low:.17g} {low + length:.17g} {axis}lo {axis}hi")
        lines += ["", "Masses", "", "1 1", "2 1", "3 1", "", "Atoms # hybrid", ""]
        for n, (x, t) in enumerate(zip(self.x + self.origin, self.t, strict=True)):
            numbers = [*x, molecule.get(n, 0), 1, 6 / math.pi, 0, *t]
            lines.append(f"{n + 1} {self.types[n]} " + " ".join(f"{v:.17g}" for v in numbers))
        for title, terms in ("Bonds", bonds), ("Angles", angles):
            lines += ["", title, ""] if terms else []
            for n, term in enumerate(terms, 1):
                lines.append(f"{n} 1 " + " ".join(str(atom + 1) for atom in term))
        path.write_text("\n".join(lines) + "\n")
        return path


def sheet(side, rods=(), roughness=0.0, seed=0, spacing=1.11, **settings):
    """A square lattice. Each rod is (type, length, curvature), along a row of its own."""
    random = np.random.default_rng(seed)
    x = np.array([(i, j, 0) for j in range(side) for i in range(side)]) * spacing
    x += np.array([spacing / 2, spacing / 2, 15])
    x += roughness * random.uniform(-1, 1, x.shape) * [1, 1, 2]
    t = [0, 0, 1] + 2 * roughness * random.normal(size=x.shape)
    types, chains = np.ones(len(x), int), []
    for n, (kind, length, _) in enumerate(rods):
        start = side * (n * side // len(rods))
        chains.append(list(range(start, start + length)))
        types[chains[-1]] = kind
    box = np.array([side * spacing, side * spacing, 30])
    curvatures = {kind: curvature for kind, _, curvature in rods}
    t /= np.linalg.norm(t, axis=1, keepdims=True)
    return Patch(x, t, types, box, chains, curvatures, **settings)


def _separations(patch, i, j):
    d = patch.x[i] - patch.x[j]
    return d - patch.box * np.round(d / patch.box)


def energy(patch, continuous=False):
    """`continuous` removes the repulsion's tiny step at r_cut, which a difference would magnify."""
    m, rod = patch.membrane, patch.rod
    i, j = np.triu_indices(len(patch.x), 1)
    d = _separations(patch, i, j)
    r = np.linalg.norm(d, axis=1)

    near = r < m["r_cut"]
    core = np.exp(-m["k_rep"] * (r[near] - m["sigma"]))
    if top := m["soft_core"]:
        start = m["sigma"] - math.log(top) / m["k_rep"]
        core = np.where(core > top, top * (1 + m["k_rep"] * (start - r[near])), core)
    total = core.sum()
    total -= continuous * near.sum() * math.exp(-m["k_rep"] * (m["r_cut"] - m["sigma"]))
    steepness = math.log(2) * ((m["r_cut"] / m["r_att"]) ** m["n_att"] - 1)
    share = np.exp(steepness * (1 + 1 / ((r[near] / m["r_cut"]) ** m["n_att"] - 1)))
    rho = np.bincount(i[near], share, len(patch.x)) + np.bincount(j[near], share, len(patch.x))
    cohesion = np.logaddexp(0, -4 * (rho - m["rho_star"])) - np.logaddexp(0, 4 * m["rho_star"])
    total += m["epsilon"] / 4 * cohesion.sum()

    table = np.array([[patch.pair(a, b) for b in range(4)] for a in range(4)], float)
    k = np.array(table[patch.types[:, None], patch.types])
    unweighted = np.zeros(k.shape[:2], bool)
    for chain in patch.chains:
        curvature = patch.curvatures[patch.types[chain[0]]]
        for a, b in itertools.pairwise(chain):
            k[a, b, :2] *= rod["stiffening"]
            k[a, b, 2] = rod["c_bd_factor"] * curvature * m["sigma"]
            k[b, a] = k[a, b]
            unweighted[a, b] = unweighted[b, a] = not rod["weighted"]
        links = _separations(patch, chain[1:], chain[:-1])
        lengths = np.linalg.norm(links, axis=1)
        cosines = (links[1:] * links[:-1]).sum(axis=1) / (lengths[1:] * lengths[:-1])
        rest = 1 - (curvature * rod["bond_length"]) ** 2 / 2
        total += rod["k_bond"] / 2 * ((lengths - rod["bond_length"]) ** 2).sum()
        total += rod["k_angle"] / 2 * ((cosines - rest) ** 2).sum()
        units, t = links / lengths[:, None], patch.t[chain[1:-1]]
        curls = (np.cross(units[:-1], units[1:]) * t).sum(axis=1)
        misses = units[1:] - units[:-1] + curvature * rod["bond_length"] * t
        total += rod["k_in_plane"] / 2 * (curls**2).sum() + rod["k_arc"] / 2 * (misses**2).sum()

    i, j, d, r = (array[(r < m["r_cc"]) | unweighted[i, j]] for array in (i, j, d, r))
    n, (k_bend, k_tilt, c_bd) = d / r[:, None], k[i, j].T
    bend = ((patch.t[i] - patch.t[j] - c_bd[:, None] * n) ** 2).sum(axis=1)
    tilt = (patch.t[i] * n).sum(axis=1) ** 2 + (patch.t[j] * n).sum(axis=1) ** 2
    r = np.where(unweighted[i, j], 0, r)  # w_cv(0) = 1
    weight = np.exp((r / m["r_ga"]) ** 2 / ((r / m["r_cc"]) ** m["n_cv"] - 1))
    return total + (weight * (k_bend * bend + k_tilt * tilt) / 2).sum()


def pressure_forces(patch, pressure, reach=3.0, tilt_correction=0.8):
    """Return the forces of `fix meshless/pressure`, and the area that it finds."""
    everyone, areas, upright = np.arange(len(patch.x)), [], []
    for i in everyone:
        d = _separations(patch, everyone, i)
        near = (np.linalg.norm(d, axis=1) < reach) & (patch.t @ patch.t[i] > 0)
        normal = (1 - (d[near] ** 2).sum(axis=1) / reach**2) ** 3 @ patch.t[near]
        normal /= np.linalg.norm(normal)
        in_plane = np.linalg.norm(np.cross(d[near], normal), axis=1)
        covered = 1 - tilt_correction + tilt_correction * patch.t[near] @ normal
        areas.append(np.pi * reach**2 / 4 / ((1 - (in_plane / reach) ** 2) ** 3 @ covered))
        upright.append(normal @ patch.t[i])
    return pressure * sum(areas) / sum(upright) * patch.t, sum(areas)


def slope(change, step=1e-4):
    """The derivative at 0 of the energy of `change(amount)`, by a fourth-order difference."""
    u = [energy(change(n * step), continuous=True) for n in (-2, -1, 1, 2)]
    return (u[0] - 8 * u[1] + 8 * u[2] - u[3]) / (12 * step)


def moved(patch, directions):
    return lambda amount: replace(patch, x=patch.x + amount * directions)


def turned(patch, axes):
    def change(amount):
        t = patch.t + amount * np.cross(axes, patch.t)
        return replace(patch, t=t / np.linalg.norm(t, axis=1, keepdims=True))

    return change


def stretched(patch, axis):
    def change(amount):
        scale = 1 + amount * np.eye(3)[axis]
        return replace(patch, x=patch.x * scale, box=patch.box * scale)

    return change
