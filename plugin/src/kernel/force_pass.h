// The second pass over the neighbour list: forces, torques, energy and virial.
//
// The list holds every pair twice, so a lane only ever adds to its own centre.
#pragma once

#include "blocks.h"
#include "potential.h"
#include "tally.h"

namespace memrods::MEMRODS_BUILD {

enum class Tallied { NOTHING, VIRIAL, EVERYTHING };

// `typed`: the coefficients differ between type pairs, or C_bd is not 0.
template <bool usual, bool typed, Tallied tallied>
class ForcePass {
public:
  static void run(const PairJob &job) {
    const PotentialConstants &c = job.constants;
    const double near_reach =
        c.density_reach > c.repulsion_reach ? c.density_reach : c.repulsion_reach;
    const int near_shell = last_shell(job.list, near_reach);
    const int far_shell = last_shell(job.list, c.alignment_reach);
    const ForcePass pass(job);
    Staged staged[STAGED_ROWS];
    GlobalTally global;

    for (BlockCursor block(job); !block.done(); block.advance()) {
      const Particle i = fetch(pass.records, block.centres);
      for (int k = 0; k < block.next_count(); ++k)
        prefetch_results(job.results, block.atoms[LANES + k]);
      Sums sums;
      const int near_rows = block.rows_to(near_shell);
      pass.add_rows<true>(block, i, 0, near_rows, staged, sums);
      pass.add_rows<false>(block, i, near_rows, block.rows_to(far_shell), staged, sums);

      const SpreadVector force(splat(Scalar(-1 / job.particles.length_unit)) * sums.gradient);
      const SpreadVector torque(cross(sums.orientation_gradient, i.t));
      for (int k = 0; k < block.count(); ++k) {
        force.add_to(job.results.force, block.atoms[k], k);
        torque.add_to(job.results.torque, block.atoms[k], k);
      }
      if (tallied != Tallied::NOTHING) global.add(sums.tally, splat(0.5));
      if (tallied == Tallied::EVERYTHING && wants_per_atom(job.results)) {
        const SpreadTally shares(sums.tally);
        for (int k = 0; k < block.count(); ++k) shares.credit(job.results, block.atoms[k], k, 0.5);
      }
    }
    global.report(job.results);
  }

private:
  // One row on its way through the stages. Each union holds a stage's input, then its output.
  struct Staged {
    Real d[3], t[3];
    union {
      Real r2, inv_r2;
    };
    union {
      Real density_slope, central_r_slope;
    };
    Radial w;
    Ints type;
  };

  struct Sums {
    Vector gradient, orientation_gradient;
    Tally tally;
  };

  const void *const records;
  const Repulsion repulsion;
  const DensityWeight<usual> density_weight;
  const AlignmentWeight<usual> alignment_weight;
  const AlignmentTable table;
  const int type_stride;
  const Scalar k_bend, k_tilt; // unless `typed`

  MEMRODS_INLINE explicit ForcePass(const PairJob &job)
      : records(job.particles.records), repulsion(job.constants, job.particles.length_unit),
        density_weight(job.constants, job.particles.length_unit),
        alignment_weight(job.constants, job.particles.length_unit), table(job.alignment),
        type_stride(job.type_stride), k_bend(table.exact->k_bend), k_tilt(table.exact->k_tilt) {}

  // Rows that are not `near` are out of reach of repulsion and attraction.
  template <bool near>
  MEMRODS_INLINE void add_rows(const BlockCursor &block, const Particle &i, int first, int end,
                               Staged *staged, Sums &sums) const {
    const Place *coming = block.next_block();
    for (; first < end; first += STAGED_ROWS) {
      const int count = staged_rows(first, end);
      for (int n = 0; n < count; ++n) {
        __builtin_prefetch(coming + (first + n) * LANES);
        locate<near>(i, fetch(records, block.row(first + n)), staged[n]);
      }
      for (int n = 0; n < count; ++n) weigh<near>(i, staged[n], sums);
      for (int n = 0; n < count; ++n) add<near>(i, staged[n], sums);
    }
  }

  template <bool near>
  MEMRODS_INLINE void locate(const Particle &i, const Particle &j, Staged &pair) const {
    const Vector d = difference(i.position, j.position);
    pair.d[0] = d.x, pair.d[1] = d.y, pair.d[2] = d.z;
    pair.t[0] = j.t.x, pair.t[1] = j.t.y, pair.t[2] = j.t.z;
    pair.r2 = dot(d, d);
    if (near) pair.density_slope = j.slope;
    if (typed) pair.type = j.type;
  }

  template <bool near>
  MEMRODS_INLINE void weigh(const Particle &i, Staged &pair, Sums &sums) const {
    const Real r2 = pair.r2;
    const Radial w = alignment_weight(r2);
    pair.w.value = w.value, pair.w.r_slope = w.r_slope;
    pair.inv_r2 = 1 / r2;
    if (!near) return;
    const Radial core = repulsion(r2);
    if (tallied == Tallied::EVERYTHING) sums.tally.energy += core.value;
    pair.central_r_slope =
        core.r_slope + (i.slope + pair.density_slope) * density_weight(r2).r_slope;
  }

  template <bool near>
  MEMRODS_INLINE void add(const Particle &i, const Staged &pair, Sums &sums) const {
    const Vector d{pair.d[0], pair.d[1], pair.d[2]}, t_j{pair.t[0], pair.t[1], pair.t[2]};
    const Alignment<Real> k = typed ? look_up(table, i.type * type_stride + pair.type)
                                    : Alignment<Real>{splat(k_bend), splat(k_tilt), {}, {}};
    PairTerm term = bend_and_tilt<typed>(pair.w, k, d, pair.inv_r2, i.t, t_j);
    if (near) term.r_slope += pair.central_r_slope;

    const Vector gradient = term.gradient(d, pair.inv_r2, i.t, t_j);
    sums.gradient = sums.gradient + gradient;
    sums.orientation_gradient = sums.orientation_gradient + term.along_i * d - term.parallel * t_j;
    if (tallied != Tallied::NOTHING) sums.tally.add_virial(d, gradient);
    if (tallied == Tallied::EVERYTHING) sums.tally.energy += term.energy;
  }
};

template <bool usual, bool typed>
void forces_with(const PairJob &job) {
  if (job.results.energy || wants_per_atom(job.results))
    ForcePass<usual, typed, Tallied::EVERYTHING>::run(job);
  else if (job.results.virial)
    ForcePass<usual, typed, Tallied::VIRIAL>::run(job);
  else
    ForcePass<usual, typed, Tallied::NOTHING>::run(job);
}

inline void forces(const PairJob &job) {
  const bool usual = has_usual_exponents(job.constants);
  if (job.type_stride)
    usual ? forces_with<true, true>(job) : forces_with<false, true>(job);
  else
    usual ? forces_with<true, false>(job) : forces_with<false, false>(job);
}

} // namespace memrods::MEMRODS_BUILD
