// The number types of this build, and how particles get into them.
#pragma once

#ifdef MEMRODS_EXACT
#include "lanes_exact.h"
#else
#include "lanes_mixed.h"
#endif

namespace memrods::MEMRODS_BUILD {

constexpr Place PLACE_STEP = sizeof(Record) / PLACE_BYTES;

MEMRODS_INLINE Record &record_at(const Particles &particles, Place place) {
  return *reinterpret_cast<Record *>(static_cast<char *>(particles.records) +
                                     std::size_t{place} * PLACE_BYTES);
}

MEMRODS_INLINE PotentialConstants<Scalar> narrow(const PotentialConstants<double> &c) {
  return {Scalar(c.epsilon),        Scalar(c.rho_star),        Scalar(c.attraction_offset),
          Scalar(c.k_rep),          Scalar(c.sigma),           Scalar(c.inv_r_cut2),
          Scalar(c.n_att),          Scalar(c.steepness),       Scalar(c.inv_r_cc2),
          Scalar(c.n_cv),           Scalar(c.inv_r_ga2),       Scalar(c.repulsion_reach2),
          Scalar(c.density_reach2), Scalar(c.alignment_reach2)};
}

} // namespace memrods::MEMRODS_BUILD
