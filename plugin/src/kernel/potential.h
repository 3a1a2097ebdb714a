// The model: every term of the energy and its derivatives, and nothing else.
//
// Real is a double in the exact build, and one float per lane in the others.
#pragma once

#include "lanes.h"

namespace memrods::MEMRODS_BUILD {

using Constants = PotentialConstants<Scalar>;

// A function of distance, and r times its derivative.
struct Radial {
  Real value, r_slope;
};

// d = r_i - r_j. A particle fills up the list as its own neighbour, and counts as out of reach.
constexpr Scalar OUT_OF_REACH2 = 1e12;

MEMRODS_INLINE Real squared_distance(const Vector &d) {
  const Real r2 = dot(d, d);
  return r2 > 0 ? r2 : splat(OUT_OF_REACH2);
}

struct Separation {
  Vector d;
  Real r2, inv_r, inv_r2;

  MEMRODS_INLINE explicit Separation(const Vector &difference)
      : d(difference), r2(squared_distance(d)), inv_r(inverse_sqrt(r2)), inv_r2(inv_r * inv_r) {}
  MEMRODS_INLINE Real r() const { return r2 * inv_r; }
};

// The paper's exponents are a few multiplications; any others take a logarithm.
constexpr int USUAL_N_ATT = 6, USUAL_N_CV = 4;

MEMRODS_INLINE bool has_usual_exponents(const Constants &c) {
  return c.n_att == USUAL_N_ATT && c.n_cv == USUAL_N_CV;
}

// U_rep = exp(-k_rep (r - σ))
MEMRODS_INLINE Radial repulsion(const Constants &c, const Separation &s) {
  const Real decay = -c.k_rep * s.r();
  const Real value = s.r2 < c.repulsion_reach2 ? exp(decay + c.k_rep * c.sigma) : Real{};
  return {value, decay * value};
}

// f_cut = exp(A [1 + 1 / ((r / r_cut)^n_att - 1)]), a neighbour's share in the density ρ
template <bool usual>
MEMRODS_INLINE Radial density_weight(const Constants &c, Real r2) {
  const Real u = min(r2, splat(c.density_reach2)) * c.inv_r_cut2;
  const Real power = usual ? u * u * u : pow(u, c.n_att / 2);
  const Real pole = inverse(power - 1);
  const Real exponent = c.steepness * power * pole;
  const Real value = r2 < c.density_reach2 ? exp(exponent) : Real{};
  return {value, -c.n_att * exponent * pole * value};
}

// ε U_att = (ε / 4) [ln(1 + exp(-4 (ρ - ρ*))) - ln(1 + exp(4 ρ*))], and its derivative in ρ
struct Attraction {
  Real value, slope;
};

MEMRODS_INLINE Attraction attraction(const Constants &c, Real density) {
  const Real deficit = 4 * (c.rho_star - density);
  const Real tail = exp(min(deficit, -deficit));
  const Real softplus = max(deficit, Real{}) + log(1 + tail);
  const Real saturation = (deficit > 0 ? splat(1) : tail) * inverse(1 + tail);
  return {c.epsilon / 4 * softplus - c.attraction_offset, -c.epsilon * saturation};
}

// w_cv = exp((r / r_ga)² / ((r / r_cc)^n_cv - 1))
template <bool usual>
MEMRODS_INLINE Radial alignment_weight(const Constants &c, Real r2) {
  const Real clamped = min(r2, splat(c.alignment_reach2));
  const Real u = clamped * c.inv_r_cc2;
  const Real power = usual ? u * u : pow(u, c.n_cv / 2);
  const Real pole = inverse(power - 1);
  const Real exponent = clamped * c.inv_r_ga2 * pole;
  const Real value = r2 < c.alignment_reach2 ? exp(exponent) : Real{};
  return {value, value * exponent * (2 - c.n_cv * power * pole)};
}

// The energy U of one pair, and its derivatives:
//   ∂U/∂d   = (r_slope / r²) d + along_i t_i + along_j t_j
//   ∂U/∂t_i = along_i d - parallel t_j, and likewise with i and j exchanged
struct PairTerm {
  Real energy, r_slope, along_i, along_j, parallel;

  MEMRODS_INLINE void add(const Radial &central) {
    energy += central.value;
    r_slope += central.r_slope;
  }
  MEMRODS_INLINE Vector gradient(const Separation &s, const Vector &t_i, const Vector &t_j) const {
    return (r_slope * s.inv_r2) * s.d + along_i * t_i + along_j * t_j;
  }
};

// w_cv {(k_bend / 2) |t_i - t_j - C_bd n|² + (k_tilt / 2) [(t_i·n)² + (t_j·n)²]}, expanded as in
// Alignment. Without `curved`, C_bd is 0.
template <bool usual, bool curved>
MEMRODS_INLINE PairTerm bend_and_tilt(const Constants &c, const Alignment<Real> &k,
                                      const Separation &s, const Vector &t_i, const Vector &t_j) {
  const Radial w = alignment_weight<usual>(c, s.r2);
  const Real a = dot(t_i, s.d), b = dot(t_j, s.d);
  const Real tilt_stiffness = k.k_tilt * s.inv_r2;
  const Real twice_tilt = tilt_stiffness * (a * a + b * b);
  const Real tilt_weight = w.value * tilt_stiffness;

  Real unweighted = k.k_bend - k.k_bend * dot(t_i, t_j) + twice_tilt / 2;
  Real dilution = twice_tilt; // -r ∂/∂r of `unweighted` at fixed a and b
  Real along_i = tilt_weight * a, along_j = tilt_weight * b;
  if constexpr (curved) {
    const Real splay = k.splay * s.inv_r;
    unweighted += k.offset - splay * (a - b);
    dilution -= splay * (a - b);
    along_i -= w.value * splay;
    along_j += w.value * splay;
  }
  return {w.value * unweighted, w.r_slope * unweighted - w.value * dilution, along_i, along_j,
          w.value * k.k_bend};
}

// (k_bond / 2) (r - ℓ)²
MEMRODS_INLINE Radial bond(Scalar k_bond, Scalar length, Real r) {
  const Real stretch = r - length;
  return {k_bond / 2 * stretch * stretch, k_bond * stretch * r};
}

// (k_angle / 2) (b_1·b_2 - C_b)², and its gradients in the two bond vectors
struct AngleTerm {
  Real energy;
  Vector first, second;
};

MEMRODS_INLINE AngleTerm angle(Scalar k_angle, Real rest_cosine, const Vector &d_1,
                               const Vector &d_2) {
  const Real inv_1 = inverse_sqrt(dot(d_1, d_1)), inv_2 = inverse_sqrt(dot(d_2, d_2));
  const Vector b_1 = inv_1 * d_1, b_2 = inv_2 * d_2;
  const Real cosine = dot(b_1, b_2);
  const Real slope = k_angle * (cosine - rest_cosine);
  return {slope * (cosine - rest_cosine) / 2, (slope * inv_1) * (b_2 - cosine * b_1),
          (slope * inv_2) * (b_1 - cosine * b_2)};
}

} // namespace memrods::MEMRODS_BUILD
