// The first pass over the neighbour list: each particle's density ρ, and from it dU/dρ.
#pragma once

#include "blocks.h"
#include "potential.h"
#include "tally.h"

namespace memrods::MEMRODS_BUILD {

template <bool usual>
void density_pass(const PairJob &job) {
  const DensityWeight<usual> weight(job.constants, job.particles.length_unit);
  const Attraction attraction(job.constants);
  const Particles particles = job.particles;
  const Results &results = job.results;
  const int shell = last_shell(job.list, job.constants.density_reach);

  for (BlockCursor block(job); !block.done(); block.advance()) {
    const Position centre = fetch_position(particles.records, block.centres);
    const Place *coming = block.next_block();
    const int rows = block.rows_to(shell);
    Real density{};
    for (int first = 0; first < rows; first += STAGED_ROWS) {
      const int count = staged_rows(first, rows);
      Real r2[STAGED_ROWS];
      for (int n = 0; n < count; ++n) {
        __builtin_prefetch(coming + n * LANES);
        const Vector d =
            difference(centre, fetch_position(particles.records, block.row(first + n)));
        r2[n] = dot(d, d);
      }
      for (int n = 0; n < count; ++n) density += weight(r2[n]).value;
    }

    Scalar slopes[LANES];
    store(slopes, attraction.slope(density));
    for (int k = 0; k < block.count(); ++k)
      record_at(particles, block.centres[k]).slope = slopes[k];
    if (!results.energy && !results.atom_energy) continue;
    const Spread energy(attraction.energy(density));
    for (int k = 0; k < block.count(); ++k) {
      if (results.energy) *results.energy += energy[k];
      if (results.atom_energy) results.atom_energy[block.atoms[k]] += energy[k];
    }
  }
}

inline void densities(const PairJob &job) {
  has_usual_exponents(job.constants) ? density_pass<true>(job) : density_pass<false>(job);
}

} // namespace memrods::MEMRODS_BUILD
