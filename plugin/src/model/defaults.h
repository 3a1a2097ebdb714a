// The model's constants, in simulation units. workflows/settings/model.py is their twin.
#pragma once

namespace memrods {

struct MembraneSettings {
  double epsilon = 5, rho_star = 7;
  double r_att = 1.9, r_cut = 2.4, n_att = 6;
  double r_ga = 1.5, r_cc = 3, n_cv = 4;
  double k_rep = 20, sigma = 1, soft_core = 0;
};

// The model `supple`
struct RodSettings {
  double k_bond = 40, k_angle = 0, bond_length = 1.15;
  double stiffening = 4, c_bd_factor = 2, weighted = 0;
  double k_in_plane = 100, k_arc = 0;
};

// Of fix meshless/pressure. It is fitted to the force on sheets, whose projected area is known.
constexpr double TILT_CORRECTION = 0.8;

} // namespace memrods
