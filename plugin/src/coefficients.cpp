#include "coefficients.h"

#include <algorithm>
#include <cmath>

namespace memrods {

// The distance at which a falling weight, which ends at `cutoff`, gets down to exp(lowest).
template <class Logarithm>
static double reach(Logarithm logarithm, double cutoff, double lowest) {
  double inside = 0, outside = cutoff;
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = (inside + outside) / 2;
    (logarithm(middle) > lowest ? inside : outside) = middle;
  }
  return inside;
}

PotentialConstants<double> potential_constants(const MembraneSettings &s, double resolution) {
  PotentialConstants<double> c{};
  c.epsilon = s.epsilon;
  c.rho_star = s.rho_star;
  // (ε/4) ln(1 + exp(4ρ*)), so that a lone particle has no energy
  c.attraction_offset = s.epsilon * (s.rho_star + std::log1p(std::exp(-4 * s.rho_star)) / 4);
  c.k_rep = s.k_rep;
  c.sigma = s.sigma;
  c.inv_r_cut2 = 1 / (s.r_cut * s.r_cut);
  c.n_att = s.n_att;
  c.steepness = std::log(2.0) * (std::pow(s.r_cut / s.r_att, s.n_att) - 1); // f_cut(r_att) = ½
  c.inv_r_cc2 = 1 / (s.r_cc * s.r_cc);
  c.n_cv = s.n_cv;
  c.inv_r_ga2 = 1 / (s.r_ga * s.r_ga);

  const double lowest = std::log(resolution);
  const double density =
      reach([&](double r) { return c.steepness * (1 + 1 / (std::pow(r / s.r_cut, s.n_att) - 1)); },
            s.r_cut, lowest);
  const double alignment =
      reach([&](double r) { return r * r * c.inv_r_ga2 / (std::pow(r / s.r_cc, s.n_cv) - 1); },
            s.r_cc, lowest);
  const double repulsion = std::min(s.r_cut, s.sigma - lowest / s.k_rep);
  c.density_reach2 = density * density;
  c.repulsion_reach2 = repulsion * repulsion;
  c.alignment_reach2 = alignment * alignment;
  return c;
}

} // namespace memrods
