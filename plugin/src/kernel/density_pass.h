// The first pass over the neighbour list: each particle's density ρ, and from it dU/dρ.
//
// It also finds the rows that hold a pair within range now, and keeps the slopes of f_cut, so that
// the second pass does neither again.
#pragma once

#include "blocks.h"
#include "potential.h"
#include "tally.h"

namespace memrods::MEMRODS_BUILD {

template <bool usual>
class DensityPass {
public:
  static void run(const PairJob &job) {
    DensityPass pass(job);
    sweep_blocks(
        job, [&](const BlockCursor &block, std::size_t) { pass.add_pairs(block); },
        [&](const BlockCursor &block) { pass.finish(block); });
  }

private:
  const PairJob &job;
  const void *const records;
  void *const densities;
  Real *weight_slopes;
  const DensityWeight<usual> weight;
  const Attraction attraction;
  const double near_reach, far_reach;
  const Scalar near2, far2;
  const int shell;

  MEMRODS_INLINE explicit DensityPass(const PairJob &job)
      : job(job), records(job.particles.records), densities(job.particles.densities),
        weight_slopes(static_cast<Real *>(job.list.weight_slopes)),
        weight(job.constants, job.particles.length_unit), attraction(job.constants),
        near_reach(larger(job.constants.density_reach, job.constants.repulsion_reach)),
        far_reach(larger(near_reach, job.constants.alignment_reach)),
        near2(square(near_reach / job.particles.length_unit)),
        far2(square(far_reach / job.particles.length_unit)),
        shell(last_shell(job.list, far_reach)) {}

  MEMRODS_INLINE Scalar &density_at(Place place) const {
    static_assert(sizeof(Scalar) == PLACE_STEP, "a place is also an offset among the densities");
    return *reinterpret_cast<Scalar *>(static_cast<char *>(densities) + place);
  }

  MEMRODS_INLINE void add_to(const Place *places, const Scalar *shares) const {
    for (int k = 0; k < LANES; ++k) density_at(places[k]) += shares[k];
  }

  MEMRODS_INLINE void add_pairs(const BlockCursor &block) {
    const Position centre = fetch_position(records, block.centres);
    const Place *coming = block.next_block();
    const int rows = block.rows_to(shell);
    int near_rows = 0, far_rows = 0;
    Real density{};
    for (int first = 0; first < rows; first += STAGED_ROWS) {
      const int count = staged_rows(first, rows), weighed = near_rows;
      Real r2[STAGED_ROWS];
      for (int n = 0; n < count; ++n) {
        __builtin_prefetch(coming + (rows + first + n) * LANES);
        const Vector d = difference(centre, fetch_position(records, block.row(first + n)));
        r2[n] = dot(d, d);
        near_rows = any_below(r2[n], near2) ? first + n + 1 : near_rows;
        far_rows = any_below(r2[n], far2) ? first + n + 1 : far_rows;
      }
      for (int row = weighed; row < first && row < near_rows; ++row) *weight_slopes++ = Real{};

      Scalar shares[STAGED_ROWS][LANES];
      for (int n = 0; n < near_rows - first; ++n) {
        const Radial share = weight(r2[n]);
        density += share.value;
        store(shares[n], share.value);
        __builtin_prefetch(weight_slopes + 32, 1);
        *weight_slopes++ = share.r_slope;
      }
      for (int n = 0; n < near_rows - first; ++n) add_to(block.row(first + n), shares[n]);
    }
    Scalar own[LANES];
    store(own, density);
    add_to(block.centres, own);
    block.block->near_rows = near_rows, block.block->far_rows = far_rows;
  }

  MEMRODS_INLINE void finish(const BlockCursor &block) const {
    Scalar values[LANES];
    for (int k = 0; k < LANES; ++k) values[k] = density_at(block.centres[k]);
    const Real density = load<Real>(values);
    store(values, attraction.slope(density));
    for (int k = 0; k < block.count(); ++k) {
      record_at(job.particles, block.centres[k]).slope = values[k];
      density_at(block.centres[k]) = 0;
    }

    const Results &results = job.results;
    if (!results.energy && !results.atom_energy) return;
    const Spread energy(attraction.energy(density));
    for (int k = 0; k < block.count(); ++k) {
      if (results.energy) *results.energy += energy[k];
      if (results.atom_energy) results.atom_energy[block.atom(k)] += energy[k];
    }
  }
};

inline void densities(const PairJob &job) {
  has_usual_exponents(job.constants) ? DensityPass<true>::run(job) : DensityPass<false>::run(job);
}

} // namespace memrods::MEMRODS_BUILD
